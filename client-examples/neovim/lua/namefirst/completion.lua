-- Neovim's own omnifunc filters by the typed prefix, which drops a path found by its name.
local compat = require("namefirst.compat")
local options = require("namefirst.options")
local paths = require("namefirst.paths")
local server = require("namefirst.server")

local api = vim.api
local M = {}

local CANCEL = -3 -- See :help complete-functions
local TYPING_WAIT_MS = 10000

--- Found in the first call and returned by the second, when the typed text has left the buffer.
local matches = {}

local function cursor_position()
  local row, column = unpack(api.nvim_win_get_cursor(0))
  local before = api.nvim_get_current_line():sub(1, column)
  return { line = row - 1, character = compat.length(before, "utf-16") }
end

--- The user asked by a key, so any word completes, and not only what looks like a path.
local function items_on_request()
  local root = paths.of_buffer(0) and paths.search_root(0)
  local client = root and server.start(root)
  if not client then
    return {}
  end
  vim.lsp.buf_attach_client(api.nvim_get_current_buf(), client.id)
  local argument = { uri = vim.uri_from_bufnr(0), position = cursor_position() }
  local list = server.await(root, "complete", argument)
  return list and list.items or {}
end

--- Typing starts no server, and completes only what looks like a path. The next key ends the wait.
local function items_while_typing()
  local client = vim.lsp.get_clients({ bufnr = 0, name = "namefirst" })[1]
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = cursor_position() }
  local items
  local is_sent = client and client:request("textDocument/completion", params, function(_, list)
    items = list and list.items or {}
  end)
  vim.wait(is_sent and TYPING_WAIT_MS or 0, function()
    return items ~= nil or vim.fn.getchar(1) ~= 0
  end, 1)
  -- These write the first row over the typed text, which must then be its start.
  local inserts = vim.o.completeopt:find("preinsert") or vim.o.completeopt:find("longest")
  return vim.tbl_filter(function(item)
    return not inserts or vim.startswith(item.textEdit.newText, item.filterText)
  end, items or {})
end

--- 'autocomplete' calls the functions that 'complete' names, just as a key does.
local function is_called_while_typing()
  local flags = options.claims("omnifunc") and ",[Fo]" or ",F"
  return vim.fn.eval("exists('&autocomplete') && &autocomplete") == 1
    and ("," .. vim.bo.complete):find(flags) ~= nil
end

--- Vim replaces text up to the cursor only, so the rest of the old name goes afterwards.
local function remove_tail()
  local data = vim.v.completed_item.user_data
  local tail = type(data) == "table" and data.namefirst_tail or ""
  local row, column = unpack(api.nvim_win_get_cursor(0))
  if tail ~= "" and vim.startswith(api.nvim_get_current_line():sub(column + 1), tail) then
    api.nvim_buf_set_text(0, row - 1, column, row - 1, column + #tail, {})
  end
end

local function find_start(items)
  local line, cursor = api.nvim_get_current_line(), api.nvim_win_get_cursor(0)[2]
  local function column(position)
    return compat.byte_index(line, "utf-16", position.character)
  end

  local start = cursor
  for _, item in ipairs(items) do
    start = math.min(start, column(item.textEdit.range.start))
  end
  matches = vim.tbl_map(function(item)
    local range = item.textEdit.range
    return {
      word = line:sub(start + 1, column(range.start)) .. item.textEdit.newText,
      abbr = item.label,
      menu = item.detail,
      equal = 1,
      user_data = { namefirst_tail = line:sub(cursor + 1, column(range["end"])) },
    }
  end, items)
  return start
end

api.nvim_create_autocmd("CompleteDone", {
  group = api.nvim_create_augroup("namefirst.completion", {}),
  callback = remove_tail,
})

function M.omnifunc(findstart)
  if findstart == 0 then
    return { words = matches, refresh = "always" }
  elseif is_called_while_typing() then
    return find_start(items_while_typing()) -- After CANCEL, the word's next letter would not ask.
  end
  local start = find_start(items_on_request())
  return #matches > 0 and start or CANCEL
end

function M.complete()
  local start = find_start(items_on_request())
  if #matches > 0 then
    vim.fn.complete(start + 1, matches)
  end
end

return M
