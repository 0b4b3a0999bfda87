// What Neovim's tests share. `root` and `nvim` are those of the test that is running.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, describe } from "mocha";
import { eventually, makeRepository } from "../support/trees.js";
import { CURRENT, DEBIAN_12, Neovim, TYPESCRIPT_SERVER } from "./neovim-driver.js";
import { FILES } from "./project.js";

export let root, nvim;
let program;

function describeIn(version, executable, title, tests) {
  describe(`${version}: ${title}`, () => {
    beforeEach(() => {
      program = executable;
      root = makeRepository(FILES);
    });
    afterEach(async function () {
      if (this.currentTest.state === "failed") console.log(nvim?.screen);
      await nvim?.stop();
      nvim = undefined;
    });
    tests({ isCurrent: executable === CURRENT });
  });
}

export function inCurrentNeovim(title, tests) {
  describeIn("Current Neovim", CURRENT, title, tests);
}

export function inEachNeovim(title, tests) {
  describeIn("Debian 12's Neovim", DEBIAN_12, title, tests);
  inCurrentNeovim(title, tests);
}

export async function start({ directory = root, ...options } = {}) {
  nvim = await Neovim.start(program, directory, options);
}

/** Starts Neovim and waits for the index, so that a test can type ahead of the answers. */
export async function startIndexed(options) {
  await start(options);
  await nvim.keys(":NamefirstFind<CR>");
  await nvim.shows(/files {2}\d+/);
  await nvim.keys("<Esc>");
  await eventually(() => assert.doesNotMatch(nvim.screen, /├/));
}

export const isAt = (path) => nvim.has("nvim_buf_get_name(0)", join(root, path));
export const holds = (...lines) => nvim.has("getline(1, '$')", lines);
export const read = (path) => readFileSync(join(root, path), "utf8");
export const lists = (...rows) => eventually(() => assert.deepEqual(nvim.rows, rows));
export const listsFirst = (row) => eventually(() => assert.equal(nvim.rows[0], row));
export const quickfixHas = (...places) =>
  nvim.has("map(getqflist(), {_, e -> join([bufname(e.bufnr), e.lnum, e.col], ':')})", places);

/** A Vim expression for a Lua one, which has the current buffer's `clients` by name. */
export const lua = (expression) =>
  `luaeval('(function() local clients = {}
    for _, client in pairs(vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 })
      or vim.lsp.buf_get_clients(0)) do clients[client.name] = client end
    return ${expression} end)()')`.replaceAll("\n", " ");

/** Waits until the current buffer has been opened in a server. */
export const attached = (name = "namefirst") =>
  nvim.has(lua(`clients.${name} ~= nil and clients.${name}.initialized == true`), true);

/** Lua that gives each TypeScript buffer to one server, called `other`. */
const withOtherServer = (...command) => `
  require("namefirst").setup()
  local id
  vim.api.nvim_create_autocmd("FileType", { pattern = "typescript", callback = function()
    id = id or (vim.lsp.start or vim.lsp.start_client)({
      name = "other",
      cmd = { ${command.map((word) => JSON.stringify(word)).join(", ")} },
      root_dir = vim.fn.getcwd(),
      init_options = {
        disableAutomaticTypingAcquisition = true, tsserver = { useSyntaxServer = "never" } },
    })
    vim.lsp.buf_attach_client(0, id)
  end })`;

/** Spares TypeScript the reading of its standard library. */
export const TSCONFIG = '{ "compilerOptions": { "noLib": true, "types": [] } }';
export const WITH_TYPESCRIPT = withOtherServer(TYPESCRIPT_SERVER, "--stdio");
export const WITH_SMALL_SERVER = withOtherServer(
  "node",
  fileURLToPath(new URL("neovim-other-server.js", import.meta.url)),
);
