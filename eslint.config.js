import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { noCircles } from "./scripts/no-circles.js";

const outerLayers = ["lsp", "cli"];
/** The folders of workspace/. Each may use those before it. */
const jobs = ["indexing", "finding", "documents", "references", "moving", "checking"];
const protocol = { regex: "^vscode-(languageserver|jsonrpc)", message: "Only lsp/ knows LSP." };
const io = {
  regex: "^(node:(fs|child_process|os|net|process|worker_threads)|chokidar)",
  message: "The pure core does no I/O.",
};

/** Imports point one way: see docs/architecture.md. `forbidden` names folders, and files as `a.js`. */
function layer(folders, forbidden, ...forbiddenModules) {
  const outward = {
    regex: `^(\\.\\./)+(${forbidden.join("|")})(/|$)`,
    message: "Imports point inward.",
  };
  return {
    files: folders.map((folder) => `server/${folder}/**`),
    rules: { "no-restricted-imports": ["error", { patterns: [outward, ...forbiddenModules] }] },
  };
}

export default defineConfig(
  { ignores: ["**/dist/", "**/.cache/", "client-examples/vscode/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { namefirst: { rules: { "no-circles": noCircles } } },
    rules: {
      "namefirst/no-circles": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  layer(
    ["paths", "catalog", "search", "text"],
    ["disk", "workspace", ...outerLayers],
    protocol,
    io,
  ),
  layer(["disk"], ["workspace", ...outerLayers], protocol),
  layer(["disk/history"], ["changes", "scan", "watch", "workspace", ...outerLayers], protocol),
  layer(["disk/changes"], ["history", "scan", "watch", "workspace", ...outerLayers], protocol),
  layer(["workspace"], outerLayers, protocol),
  ...jobs.map((job, index) =>
    layer([`workspace/${job}`], [...jobs.slice(index + 1), ...outerLayers], protocol),
  ),
  layer(["workspace/indexing"], [...jobs.slice(1), "workspace.js", ...outerLayers], protocol),
  layer(["lsp"], ["cli"]),
  layer(["lsp/wire"], ["features", "session.js", "cli"]),
  layer(["cli"], ["lsp"], protocol),
);
