import assert from "node:assert/strict";
import { it } from "mocha";
import { join } from "node:path";
import { eventually, git, writeTree } from "../support/trees.js";
import { PLUGIN, TELESCOPE } from "./neovim-driver.js";
import {
  holds,
  inCurrentNeovim,
  inEachNeovim,
  isAt,
  lists,
  listsFirst,
  nvim,
  quickfixHas,
  root,
  start,
  startIndexed,
} from "./neovim-suite.js";
import { FILES, gatedGit, ODD_NAMES } from "./project.js";

const WITH_MOUSE = 'require("namefirst").setup() vim.o.mouse = "a"';

inEachNeovim("the picker", () => {
  it("shows a bold label, a dim detail, the matched letters and a preview", async () => {
    await start();
    await nvim.keys(":NamefirstFind<CR>zonwav");
    await lists("zone-waves.el  custom-zone..elisp");
    await nvim.shows(/\(defun zone-waves/);
    const styles = nvim.stylesOf("zone-waves.el  custom");
    const [matched, , , unmatched] = styles;
    assert.ok(matched.bold && unmatched.bold && !styles.at(-1).bold);
    const colour = (group) => nvim.evaluate(`nvim_get_hl_by_name('${group}', 1).foreground`);
    assert.equal(matched.foreground, await colour("Special"));
    assert.notEqual(unmatched.foreground, matched.foreground);
    assert.equal(styles.at(-1).foreground, await colour("Comment"));
    await nvim.keys("<CR>");
    await isAt("elisp/custom-zone/zone-waves.el");
    await nvim.has("[mode(), winnr('$'), &filetype, &buflisted]", ["n", 1, "lisp", 1]);
  });

  it("opens at a line and a column", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind zone-waves.el:3:17<CR><CR>");
    await nvim.has("[line('.'), getline('.')[col('.') - 1:]]", [3, 'here"))']);
  });

  it("opens in a split, a vertical split and a tab", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind<CR>install<C-s>:NamefirstFind<CR>guide<C-v>");
    await isAt("docs/guide.md");
    await nvim.has("[winnr('$'), winlayout()[0], winlayout()[1][0][0]]", [3, "col", "row"]);
    await nvim.keys(":NamefirstFind<CR>giti..prom<C-t>");
    await isAt("elisp/promise/.gitignore");
    await nvim.has("tabpagenr()", 2);
  });

  it("leads with the namesake nearest to the current file", async () => {
    await startIndexed();
    await nvim.keys(":edit y/lib/near.txt<CR>:NamefirstFind<CR>n.txt");
    await listsFirst("n.txt..lib..y");
    await nvim.keys("<C-n><CR>");
    await isAt("x/lib/n.txt");
  });

  it("goes on past the first page", async () => {
    writeTree(
      root,
      Array.from({ length: 150 }, (_, index) => `many/row${100 + index}.txt`),
    );
    await startIndexed();
    await nvim.keys(":NamefirstFind<CR>^row");
    await nvim.shows(/files {2}100\+/);
    await nvim.keys("<C-n>".repeat(99));
    await nvim.shows(/files {2}150/);
    await nvim.keys("<C-n><CR>");
    await isAt("many/row200.txt");
  });

  it("takes keys while the server is silent, and opens the answer to the last", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind<CR>guide");
    await listsFirst("guide.md  docs");
    const [server] = nvim.serverPids();
    process.kill(server, "SIGSTOP");
    try {
      await nvim.keys("<C-u>util");
      await nvim.shows(/│ +util /);
      await nvim.keys("<C-u>install");
      await nvim.shows(/│ +install /);
      await nvim.keys("<CR>");
    } finally {
      process.kill(server, "SIGCONT");
    }
    await isAt("notes/install.md");
  });

  it("refreshes when the first scan ends", async () => {
    const gate = gatedGit();
    gate.shut();
    await start({ env: { PATH: gate.PATH } });
    await nvim.keys(":NamefirstFind zonwav<CR>");
    await nvim.shows(/indexing…/);
    gate.open();
    await nvim.shows(/files {2}1 /);
    await lists("zone-waves.el  custom-zone..elisp");
  });

  it("leaves the cursor and the windows as they were when it is closed", async () => {
    await startIndexed();
    await nvim.keys(":edit notes/install.md<CR>4|:NamefirstFind<CR>x<Esc>x");
    await holds("# Istalling");
    await nvim.keys(":NamefirstFind<CR>");
    await nvim.shows(/files {2}\d+/);
    await nvim.keys("<C-c>");
    await nvim.has("mode()", "n");
    await nvim.keys("x");
    await holds("# Italling");
    await nvim.has("[winnr('$'), len(getbufinfo())]", [1, 1]);
  });

  it("treats every name as data", async () => {
    await startIndexed();
    for (const [name, query] of Object.entries(ODD_NAMES)) {
      await nvim.keys(`:NamefirstFind<CR>${query}`);
      await nvim.shows(new RegExp(`│ ${name.replace("\n", "␊").replace(/[^\w␊]/g, "\\$&")} +│`));
      await nvim.keys("<CR>");
      await isAt(name);
      await holds("odd");
    }
    await nvim.has("v:errmsg", "");
  });

  it("finds a directory", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFindDirectory<CR>custz<CR>");
    await nvim.has("get(b:, 'netrw_curdir')", join(root, "elisp/custom-zone"));
  });

  it("inserts a path, from Normal mode and in the middle of typing", async () => {
    const init = `require("namefirst").setup()
        vim.keymap.set("i", "<C-l>", "<Cmd>NamefirstInsertPath<CR>")`;
    await startIndexed({ init });
    await nvim.keys(":edit docs/guide.md<CR>isee é<Esc>:NamefirstInsertPath!<CR>b#c<CR>");
    await holds("see éa b#c.txt");
    await nvim.keys("o()<Left><C-l>install<CR>#top<C-l><Esc>!<Esc>");
    await holds("see éa b#c.txt", "(../notes/install.md#top!)");
  });

  it("passes on settings, and obeys changed keys", async () => {
    const init = `require("namefirst").setup({
        settings = { separator = " < " }, preview = false, keys = { ["<Tab>"] = "open" } })`;
    await start({ init });
    await nvim.keys(":NamefirstFind prom/giti<CR>");
    await lists(".gitignore < promise  elisp");
    await nvim.keys("<Tab>");
    await isAt("elisp/promise/.gitignore");
  });

  it("goes back to the previous file, however the user came to this one", async () => {
    await startIndexed();
    await nvim.keys(":edit notes/install.md<CR>:edit src/util.ts<CR>:edit docs/guide.md<CR>");
    await nvim.keys(":call bufload(bufadd('x/lib/n.txt'))<CR>:NamefirstFind<CR><CR>");
    await isAt("src/util.ts");
    await nvim.keys(":NamefirstFind<CR><CR>");
    await isAt("docs/guide.md");
    await nvim.keys(":buffer install<CR>:buffer guide<CR>:NamefirstFind<CR><CR>");
    await isAt("notes/install.md");
  });

  it("moves with <C-j> and <C-k>, and keeps the prompt's own keys", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind<CR>oops<C-w>n.txtx<BS>");
    await listsFirst("n.txt..lib..x");
    await nvim.keys("<C-j><C-j><C-k>");
    await nvim.shows(/│ y\/lib\/n\.txt /);
    await holds("n.txt");
    await nvim.keys("<CR>");
    await isAt("y/lib/n.txt");
  });

  it("selects a row on a click, and opens it on a double click", async () => {
    await startIndexed({ init: `${WITH_MOUSE} vim.o.mousetime = 60000` });
    await nvim.keys(":edit notes/install.md<CR>:NamefirstFind x/lib/<CR>");
    await nvim.shows(/near\.txt\.\.lib\.\.x/);
    await nvim.mouse("near.txt..lib..x");
    await nvim.shows(/│ x\/lib\/near\.txt /);
    await nvim.has("[mode(), &filetype]", ["i", "namefirst"]);
    await nvim.mouse("near.txt..lib..x");
    await isAt("x/lib/near.txt");
    await nvim.has("[mode(), getbufline('install', 1, '$')]", ["n", ["# Installing"]]);
  });

  it("follows the wheel, and closes into Normal mode on a click outside", async () => {
    await startIndexed({ init: WITH_MOUSE });
    await nvim.keys(":edit notes/install.md<CR>:NamefirstFind n.txt<CR>");
    await listsFirst("n.txt..lib..x");
    await nvim.mouse("n.txt..lib..x", "wheel", ["down"]);
    await nvim.shows(/│ y\/lib\/n\.txt /);
    await nvim.mouse("# In");
    await nvim.has("[mode(), winnr('$'), &modified]", ["n", 1, 0]);
  });

  it("marks rows across queries, and opens them all", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind<CR>install<Tab><C-u>n.txt<Tab><Tab><C-k><S-Tab>");
    await nvim.shows(/2 marked/);
    await holds("n.txt");
    assert.deepEqual(nvim.lines.slice(0, 2), ["▌  n.txt..lib..x", "   n.txt..lib..y"]);
    await nvim.keys("<CR>");
    await isAt("notes/install.md");
    await nvim.has("map(getbufinfo({'buflisted': 1}), 'bufname(v:val.bufnr)')[-2:]", [
      "x/lib/n.txt",
      "notes/install.md",
    ]);
  });

  it("sends the marked rows to the quickfix list, or else all matches", async () => {
    writeTree(
      root,
      Array.from({ length: 150 }, (_, index) => `many/row${index}.txt`),
    );
    await startIndexed();
    await nvim.keys(":NamefirstFind<CR>a|b<Tab><C-u>zone-waves.el:3<Tab><C-q>");
    await quickfixHas("a|b:1:0", "elisp/custom-zone/zone-waves.el:3:1");
    await nvim.keys("<CR>");
    await isAt("a|b");
    await nvim.keys(":NamefirstFind<CR>^row<C-q>");
    await nvim.has("[len(getqflist()), &buftype, mode()]", [150, "quickfix", "n"]);
    await nvim.keys(":NamefirstFind guide<CR><CR>");
    await isAt("docs/guide.md");
    await nvim.has("[winnr(), getwinvar(2, '&buftype')]", [1, "quickfix"]);
  });

  it("resumes with the query, the selection and the marks", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind<CR>n.txt<Tab>");
    await nvim.shows(/│ y\/lib\/n\.txt /);
    await nvim.keys("<Esc>:NamefirstInsertPath guide<CR><Esc>:echo 'closed'<CR>");
    await nvim.shows(/closed/);
    await nvim.keys(":NamefirstResume<CR>");
    await nvim.shows(/n\.txt .*1 marked.*│ y\/lib\/n\.txt /);
    await nvim.keys("<CR>");
    await isAt("x/lib/n.txt");
  });

  it("shows the project's size, dims separators, and ends a cut row in an ellipsis", async () => {
    writeTree(root, [`${"long-".repeat(20)}name.txt`]);
    await start();
    await nvim.keys(":NamefirstFind giti..prom<CR>");
    await nvim.shows(new RegExp(`files {2}1 of ${Object.keys(FILES).length + 1} `));
    const [name, separator] = nvim.stylesOf("e..promise");
    assert.ok(name.bold && !separator.bold);
    assert.equal(separator.foreground, nvim.stylesOf("elisp  ")[0].foreground);
    await nvim.keys("<C-u>long-long");
    await eventually(() => assert.match(nvim.rows[0], /^long-long-.*…$/));
    await nvim.shows(/│ …[-a-z]+-name\.txt │/);
  });

  it("marks what git has changed or ignores", async () => {
    writeTree(root, { "x/lib/n.txt": "changed\n", "z/n.txt": "", "w/n.txt": "", ".env.log": "" });
    git(root, "add", "w");
    await start();
    await nvim.keys(":NamefirstFind ^n.txt<CR>");
    const marked = [" ? n.txt..z", " A n.txt..w", " M n.txt..lib..x", "   n.txt..lib..y"];
    await eventually(() => assert.deepEqual(nvim.lines.toSorted(), marked.toSorted()));
    await nvim.keys("<C-u>.env");
    await eventually(() => assert.equal(nvim.lines[0], " ! .env.log"));
  });

  it("shows the icons of a plugin that has them", async () => {
    const init = `require("namefirst").setup()
      package.loaded["nvim-web-devicons"] = {
        get_icon = function(name) return name == "guide.md" and "¶" or "·", "Special" end }`;
    await start({ init });
    await nvim.keys(":NamefirstFind guide<CR>");
    await listsFirst("¶ guide.md  docs");
    await nvim.keys('<Esc>:lua require("namefirst").setup({ icons = false })<CR>');
    await nvim.keys(":NamefirstFind guide<CR>");
    await listsFirst("guide.md  docs");
  });
});

inCurrentNeovim("telescope", () => {
  it("shows our rows in our order, and opens at a position", async () => {
    const init = `require("namefirst").setup()
      require("telescope").setup({ defaults = { sorting_strategy = "ascending" } })`;
    await startIndexed({ init, plugins: [PLUGIN, ...TELESCOPE] });
    await nvim.keys(":edit y/lib/near.txt<CR>:Telescope namefirst<CR>");
    await nvim.has("[mode(), &filetype]", ["i", "TelescopePrompt"]);
    await nvim.keys("n.txt");
    await nvim.shows(/> +n\.txt\.\.lib\.\.y .*\n.* n\.txt\.\.lib\.\.x /);
    await nvim.keys("<BS>".repeat(5) + "custom/zonwav:3");
    await nvim.shows(/1 \/ 1[^]*> +zone-waves\.el|> +zone-waves\.el[^]*1 \/ 1/);
    await nvim.keys("<CR>");
    await isAt("elisp/custom-zone/zone-waves.el");
    await nvim.has("line('.')", 3);
    await nvim.keys(":Telescope namefirst default_text=linebreak<CR>");
    await nvim.shows(/> +line␊break\.txt/);
    await nvim.keys("<CR>");
    await isAt("line\nbreak.txt");
  });
});
