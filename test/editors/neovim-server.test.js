import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "mocha";
import { EXECUTABLE } from "../support/client.js";
import { eventually, makeRepository, makeTree, writeTree } from "../support/trees.js";
import { PLUGIN } from "./neovim-driver.js";
import {
  attached,
  holds,
  inEachNeovim,
  isAt,
  lists,
  lua,
  nvim,
  root,
  start,
  startIndexed,
} from "./neovim-suite.js";
import { FILES } from "./project.js";

describe("Neovim's plugin", () => {
  it("passes luacheck without a warning", () => {
    const { status, stdout, error } = spawnSync("luacheck", ["--quiet", ".", "../../lua"], {
      cwd: PLUGIN,
    });
    assert.equal(status, 0, String(error ?? stdout));
  });
});

inEachNeovim("the server and the set-up", () => {
  const messages = async () => (await nvim.evaluate("execute('messages')")).match(/namefirst:.*/g);

  it("says once that it is missing, and starts it once it is there", async () => {
    const program = join(makeTree(), "nf");
    const init = `vim.o.shortmess = vim.o.shortmess .. "F"
        require("namefirst").setup({ cmd = { "${program}", "--stdio" } })`;
    await start({ init });
    await nvim.keys(":edit docs/guide.md<CR>");
    await nvim.shows(/cannot run .*nf`\. See :checkhealth namefirst/);
    await nvim.keys(":edit notes/install.md<CR>:checkhealth namefirst<CR>");
    await nvim.shows(/Cannot run[^]*npm install/);
    assert.equal((await messages()).length, 1);
    symlinkSync(EXECUTABLE, program);
    await nvim.keys(":tabclose<CR>:NamefirstFind zonwav<CR>");
    await lists("zone-waves.el  custom-zone..elisp");
  });

  it("says once that it crashed, and starts it again", async () => {
    await startIndexed();
    await nvim.keys(":edit docs/links.txt<CR>");
    await attached();
    process.kill(nvim.serverPids()[0], "SIGKILL");
    await nvim.shows(/namefirst: the server crashed/);
    assert.doesNotMatch(nvim.screen, /exit code|Press ENTER/);
    await nvim.keys(":NamefirstFind zonwav<CR>");
    await lists("zone-waves.el  custom-zone..elisp");
    await nvim.keys("<Esc>cc./zonwav<C-x><C-u>");
    await holds("../elisp/custom-zone/zone-waves.el");
    assert.equal((await messages()).length, 1);
  });

  it("closes the picker when the server dies at its start", async () => {
    await start({ init: 'require("namefirst").setup({ cmd = { "false" } })' });
    await nvim.keys(":NamefirstFind<CR>");
    await nvim.shows(/namefirst: the server crashed/);
    await nvim.has("[mode(), winnr('$')]", ["n", 1]);
  });

  it("keeps to four servers, and starts a stopped one again", async () => {
    const projects = ["a", "b", "c", "d"].map((name) => makeTree(["go.mod", `${name}.go`]));
    await start();
    for (const project of [...projects, root]) {
      await nvim.keys(`:edit ${project}/${project === root ? "docs/guide.md" : "go.mod"}<CR>`);
      await attached();
    }
    await eventually(() => assert.equal(nvim.serverPids().length, 4));
    await nvim.keys(":buffer 1<CR>:NamefirstFind<CR>");
    await lists("a.go", "go.mod");
    assert.equal(await messages(), null);
  });

  it("sends no huge file to the server, but counts its visit", async () => {
    writeTree(root, { "dump.sql": "0123456789abcdef\n".repeat(150_000) });
    await startIndexed();
    await nvim.keys(":edit dump.sql<CR>:edit docs/guide.md<CR>:NamefirstFind<CR><CR>");
    await isAt("dump.sql");
    await nvim.has(lua("vim.tbl_count(clients)"), 0);
  });

  it("reports the index in :checkhealth", async () => {
    await startIndexed();
    await nvim.keys(":checkhealth namefirst<CR>");
    await nvim.shows(new RegExp(`OK.*: ${Object.keys(FILES).length} files`));
  });

  it("starts from the configuration in lsp/namefirst.lua", async () => {
    const init = `if vim.lsp.enable then
          vim.lsp.config("namefirst", { settings = { namefirst = { separator = " < " } } })
          vim.lsp.enable("namefirst")
        else -- The steps that it takes, for a Neovim before 0.11.
          require("namefirst").setup({ attach = false, settings = { separator = " < " } })
          local config = dofile(vim.api.nvim_get_runtime_file("lsp/namefirst.lua", false)[1])
          vim.api.nvim_create_autocmd("FileType", { callback = function(event)
            config.root_dir(event.buf, function() end)
          end })
        end`;
    await start({ init });
    await nvim.keys(":edit docs/links.txt<CR>");
    await attached();
    await nvim.keys("f/:lua vim.lsp.buf.definition()<CR>");
    await isAt("notes/install.md");
    await nvim.keys(":NamefirstFind zonwav<CR>");
    await lists("zone-waves.el  custom-zone < elisp");
    assert.equal(nvim.serverPids().length, 1);
  });

  it("names a bad option", async () => {
    await start({ init: "" });
    await nvim.keys(':lua print(pcall(require("namefirst").setup, { preview = "yes" }))<CR>');
    await nvim.shows(/`preview` must be a boolean, not a string/);
    await nvim.keys(':lua print(pcall(require("namefirst").setup, { keys = { x = "fly" } }))<CR>');
    await nvim.shows(/no action `fly` for x/);
  });

  it("has help for each command", async () => {
    await start();
    for (const command of await nvim.evaluate("getcompletion('Namefirst', 'command')")) {
      await nvim.keys(`:help :${command}<CR>`);
      await nvim.has(`getline('.') =~# '\\*:${command}\\*'`, 1);
    }
    await nvim.has("expand('%:t')", "namefirst.txt");
  });

  it("takes no dotfiles repository or stray manifest in the home directory for a project", async () => {
    const real = makeRepository({
      ".gitignore": "*\n",
      "package.json": "{}",
      "docs/a.md": "",
      "b.md": "",
    });
    const home = join(makeTree(), "link");
    symlinkSync(real, home);
    await start({ home, directory: join(real, "docs") });
    await nvim.keys(":edit a.md<CR>:NamefirstFind<CR>");
    await nvim.shows(/files {2}1 of 1 /);
    await lists("a.md");
  });
});
