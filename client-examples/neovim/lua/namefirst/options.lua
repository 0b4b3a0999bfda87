local M = {}

local DEFAULTS = {
  attach = true,
  build = false,
  claim = {},
  icons = true,
  preview = true,
  trash = true,
  settings = vim.empty_dict(),
  keys = {
    ["<CR>"] = "open",
    ["<C-s>"] = "split",
    ["<C-x>"] = "split",
    ["<C-v>"] = "vsplit",
    ["<C-t>"] = "tab",
    ["<C-q>"] = "quickfix",
    ["<Tab>"] = "mark_next",
    ["<S-Tab>"] = "mark_previous",
    ["<C-n>"] = "next",
    ["<C-j>"] = "next",
    ["<Down>"] = "next",
    ["<C-p>"] = "previous",
    ["<C-k>"] = "previous",
    ["<Up>"] = "previous",
    ["<PageDown>"] = "next_page",
    ["<PageUp>"] = "previous_page",
    ["<C-f>"] = "preview_down",
    ["<C-b>"] = "preview_up",
    ["<M-n>"] = "create",
    ["<M-r>"] = "rename",
    ["<M-c>"] = "copy",
    ["<M-d>"] = "delete",
    ["<Esc>"] = "close",
    ["<C-c>"] = "close",
    ["<LeftMouse>"] = "click",
    ["<2-LeftMouse>"] = "double_click",
    ["<LeftDrag>"] = "nothing",
    ["<LeftRelease>"] = "nothing",
    ["<ScrollWheelDown>"] = "wheel_down",
    ["<ScrollWheelUp>"] = "wheel_up",
  },
}

local CLAIMABLE = { "K", "omnifunc", "tagfunc" }

M.current = DEFAULTS

local function check(condition, problem, ...)
  if not condition then
    error("namefirst.setup: " .. problem:format(...), 0)
  end
end

--- The default keys with the user's on top. <c-j> and <C-J> are one key.
local function merge_keys(given)
  local function code(key)
    return vim.api.nvim_replace_termcodes(key, true, true, true)
  end
  local keys, actions = vim.deepcopy(DEFAULTS.keys), vim.tbl_values(DEFAULTS.keys)
  for key, action in pairs(given) do
    local known = action == false or vim.tbl_contains(actions, action)
    check(known, "`keys`: there is no action `%s` for %s", tostring(action), key)
    for default in pairs(DEFAULTS.keys) do
      if code(default) == code(key) then
        keys[default] = nil
      end
    end
    keys[key] = action
  end
  return keys
end

function M.set(given)
  check(type(given) == "table", "the options must be a table")
  for name, value in pairs(given) do
    local wanted = name == "cmd" and "table" or type(DEFAULTS[name])
    check(wanted ~= "nil", "there is no option `%s`", name)
    check(type(value) == wanted, "`%s` must be a %s, not a %s", name, wanted, type(value))
  end
  check(not given.cmd or type(given.cmd[1]) == "string", "`cmd` must be a list of strings")
  for _, name in pairs(given.claim or {}) do
    local known = vim.tbl_contains(CLAIMABLE, name)
    check(known, "`claim` lists any of %s, not %s", table.concat(CLAIMABLE, ", "), tostring(name))
  end
  M.current = vim.tbl_extend("force", DEFAULTS, given, { keys = merge_keys(given.keys or {}) })
end

function M.claims(name)
  return vim.tbl_contains(M.current.claim, name)
end

return M
