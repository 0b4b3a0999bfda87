import { it } from "mocha";
import { writeTree } from "../support/trees.js";
import {
  attached,
  holds,
  inCurrentNeovim,
  inEachNeovim,
  isAt,
  lua,
  nvim,
  root,
  startIndexed,
  TSCONFIG,
  WITH_SMALL_SERVER,
  WITH_TYPESCRIPT,
} from "./neovim-suite.js";

inEachNeovim("in a document", () => {
  it("completes a link by the file's name, and follows it", async () => {
    await startIndexed();
    await nvim.keys(":edit docs/guide.md<CR>i😀 [setup](inst)<Left><C-x><C-u>");
    await holds("😀 [setup](../notes/install.md)");
    await nvim.keys("<Esc>F/:lua vim.lsp.buf.definition()<CR>");
    await isAt("notes/install.md");
  });

  it("leaves no tail when the cursor is inside a name", async () => {
    writeTree(root, { "docs/a.json": '"./guide.md"\n' });
    await startIndexed();
    await nvim.keys(":edit docs/a.json<CR>fii<C-x><C-u>");
    await nvim.shows(/"\.\/guide\.md/);
    await nvim.keys("!<Esc>");
    await holds('"./guide.md!"');
  });

  it("completes beside the language's own server", async () => {
    const init = `${WITH_SMALL_SERVER} vim.o.omnifunc = "v:lua.vim.lsp.omnifunc"`;
    await startIndexed({ init });
    await nvim.keys(":edit src/util.ts<CR>");
    await attached("other");
    await nvim.keys("ccword<C-x><C-o>");
    await holds("wordFromTheOtherServer");
    await nvim.keys('("./zonwav<C-x><C-u>');
    await holds('wordFromTheOtherServer("../elisp/custom-zone/zone-waves.el');
  });

  it("completes any word on our keys", async () => {
    const init = `require("namefirst").setup()
      vim.keymap.set("i", "<C-l>", require("namefirst").complete)`;
    await startIndexed({ init });
    await nvim.keys(":edit docs/guide.md<CR>isee install<C-x><C-u> and zonwav<C-l>");
    await holds("see notes/install.md and elisp/custom-zone/zone-waves.el");
  });
});

inCurrentNeovim("with 'autocomplete'", () => {
  it("offers a path, but no file for a word of prose", async () => {
    const init = `require("namefirst").setup()
      vim.cmd("set autocomplete complete=F")`;
    await startIndexed({ init });
    await nvim.keys(":edit docs/guide.md<CR>");
    await attached();
    await nvim.keys("i[a](zonwav");
    await nvim.shows(/zone-waves\.el/);
    await nvim.keys("<C-e>) to install");
    await nvim.shows(/to install/);
    await nvim.has("[getline(1), complete_info().items]", ["[a](zonwav) to install", []]);
    await nvim.keys("<Esc>:set completeopt+=preinsert<CR>A [b](zo");
    await nvim.shows(/\[b\]\(/);
    await nvim.has("getline(1)", "[a](zonwav) to install [b](zo");
    const [server] = nvim.serverPids();
    process.kill(server, "SIGSTOP");
    try {
      await nvim.keys(" it");
      await nvim.keys(" now<Esc>");
      await nvim.has("[getline(1), mode()]", ["[a](zonwav) to install [b](zo it now", "n"]);
    } finally {
      process.kill(server, "SIGCONT");
    }
  });
});

inEachNeovim("as a guest", ({ isCurrent }) => {
  const SCHEDULE = {
    "docs/schedule.md": "",
    "src/main.c": "int main;\nint schedule;\n",
    tags: "schedule\tsrc/main.c\t2\n",
  };

  it("leaves :tag to the tags", async () => {
    writeTree(root, SCHEDULE);
    await startIndexed();
    await nvim.keys(":edit src/main.c<CR>");
    await attached();
    await nvim.keys(":tag schedule<CR>");
    await nvim.has("[bufname(), line('.'), &tagfunc]", ["src/main.c", 2, ""]);
  });

  it("leaves :tag to the tags when it goes through the servers", async () => {
    writeTree(root, SCHEDULE);
    await startIndexed({ init: WITH_SMALL_SERVER });
    await nvim.keys(":edit src/util.ts<CR>");
    await attached();
    await attached("other");
    await nvim.keys(":setlocal tagfunc=v:lua.vim.lsp.tagfunc<CR>:tag schedule<CR>");
    await isAt("src/main.c");
  });

  it("leaves K to :Man, and gives a user's hook no reason to map it", async () => {
    writeTree(root, SCHEDULE);
    const init = `require("namefirst").setup()
      vim.api.nvim_create_autocmd("VimEnter", { command = "command! -nargs=* Man let g:page = <q-args>" })
      pcall(vim.api.nvim_create_autocmd, "LspAttach", { callback = function(event)
        if vim.lsp.get_client_by_id(event.data.client_id):supports_method("textDocument/hover") then
          vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = event.buf })
        end
      end })`;
    await startIndexed({ init });
    await nvim.keys(":edit src/main.c<CR>");
    await attached();
    await nvim.keys("wK");
    await nvim.has("get(g:, 'page')", "main");
  });

  it("leaves <C-x><C-o> to the file type", async () => {
    writeTree(root, { "a.css": "p {\n}\n" });
    await startIndexed();
    await nvim.keys(":edit a.css<CR>");
    await attached();
    await nvim.keys("ocolo<C-x><C-o>");
    await nvim.has("trim(getline(2)) =~ '^color'", 1);
  });

  it("takes K, 'tagfunc' and 'omnifunc' when told to", async () => {
    writeTree(root, SCHEDULE);
    await startIndexed({
      init: 'require("namefirst").setup({ claim = { "K", "tagfunc", "omnifunc" } })',
    });
    await nvim.keys(":edit docs/links.txt<CR>");
    await attached();
    await nvim.keys("f/K");
    await nvim.shows(/Installing/);
    await nvim.keys("o./gui<C-x><C-o><Esc>");
    await holds("../notes/install.md", "./guide.md");
    await nvim.keys(":tag schedule<CR>");
    await isAt("docs/schedule.md");
  });

  it("leaves an import's definition to typescript-language-server, and has the rest", async () => {
    writeTree(root, {
      "tsconfig.json": TSCONFIG,
      "src/app.ts": '/*é😀*/ import "./util";\nconsole.log("../notes/install.md");\n',
    });
    const init = `${WITH_TYPESCRIPT}
      vim.keymap.set("n", "gd", vim.lsp.buf.definition)`;
    await startIndexed({ init });
    await nvim.keys(":edit src/app.ts<CR>");
    await attached();
    await attached("other");
    if (isCurrent) await nvim.has("&omnifunc", "v:lua.vim.lsp.omnifunc");
    await nvim.keys("fugd");
    await isAt("src/util.ts");
    await nvim.keys(":buffer app<CR>2Gfigd");
    await isAt("notes/install.md");
    await nvim.has("[winnr('$'), getqflist(), gettagstack().length]", [1, [], 2]);
  });

  it("changes nothing that is typed with automatic completion on", async () => {
    // A menu opens at every letter, and Enter accepts its first row.
    const init = `require("namefirst").setup()
      vim.o.completeopt = "menuone,noinsert"
      vim.cmd([[filetype indent off | inoremap <expr> <CR> pumvisible() ? "\\<C-y>" : "\\<CR>"]])
      local function complete()
        if vim.lsp.completion then return vim.lsp.completion.get() end
        local params = vim.lsp.util.make_position_params()
        vim.lsp.buf_get_clients(0)[1].request("textDocument/completion", params, function(_, list)
          local item = list and list.items[1]
          if item then vim.fn.complete(item.textEdit.range.start.character + 1, { item.textEdit.newText }) end
        end, vim.api.nvim_get_current_buf())
      end
      vim.api.nvim_create_autocmd("TextChangedI", { callback = function()
        local line = vim.api.nvim_get_current_line()
        if vim.bo.buftype == "" and line:find("%S$") then complete() vim.b.asked_about = line end
      end })
      pcall(vim.api.nvim_create_autocmd, "LspAttach", { callback = function(event)
        local client = vim.lsp.get_client_by_id(event.data.client_id)
        if client:supports_method("textDocument/completion") then
          vim.lsp.completion.enable(true, client.id, event.buf)
        end
      end })`;
    async function type(line) {
      await nvim.keys(line);
      await nvim.has("get(b:, 'asked_about', '')", line);
      await nvim.has(lua("vim.tbl_count(clients.namefirst.requests)"), 0);
      await nvim.keys("<CR>");
    }
    const TEXTS = {
      "docs/guide.md": [
        "Before we install",
        "it, we should test",
        "every util. Read the guide",
        "and then my note.",
      ],
      "src/new.ts": [
        'console.log("install',
        "const near = util",
        "// see the guide",
        "x.lib",
        'load("guide")',
      ],
    };
    await startIndexed({ init });
    for (const [path, lines] of Object.entries(TEXTS)) {
      await nvim.keys(`<Esc>:edit ${path}<CR>:setlocal formatoptions=<CR>`);
      await attached();
      await nvim.keys("i");
      for (const line of lines) await type(line);
      await holds(...lines, "");
    }
    await type('import "./zonwav');
    await nvim.has("getline('$')", 'import "../elisp/custom-zone/zone-waves.el');
  });
});
