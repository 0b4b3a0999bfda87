-- Buffers go by number here: a file's name never becomes part of an Ex command.
local compat = require("namefirst.compat")
local paths = require("namefirst.paths")
local report = require("namefirst.report")

local api = vim.api
local M = {}

local COMMANDS = {
  open = "buffer %d",
  split = "split | buffer %d",
  vsplit = "vsplit | buffer %d",
  tab = "tab split | buffer %d",
}

--- From the working directory, as the status line should show it. A leading ~ would be expanded.
local function buffer_name(path)
  local rest = paths.below(vim.fn.getcwd(), path)
  return rest and rest:match("^.([^~].*)") or path
end

local function jump(position)
  local row = math.min(position.line + 1, api.nvim_buf_line_count(0))
  local line = api.nvim_buf_get_lines(0, row - 1, row, true)[1]
  vim.cmd("normal! m'")
  api.nvim_win_set_cursor(0, { row, compat.byte_index(line, "utf-16", position.character) })
  vim.cmd("normal! zvzz")
end

--- The quickfix list and side bars hold on to their size, and are no place for a file.
local function is_panel(window)
  local is_fixed = vim.wo[window].winfixheight or vim.wo[window].winfixwidth
  return is_fixed and vim.bo[api.nvim_win_get_buf(window)].buftype ~= ""
end

local function leave_panel()
  local windows = { api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr("#")) }
  for _, window in ipairs(vim.list_extend(windows, api.nvim_tabpage_list_wins(0))) do
    if window ~= 0 and not is_panel(window) and vim.fn.win_gettype(window) ~= "popup" then
      return api.nvim_set_current_win(window)
    end
  end
end

--- Shows a file or a directory. `how` is "open", "split", "vsplit" or "tab".
function M.open(uri, how, position)
  leave_panel()
  local buffer = vim.fn.bufadd(buffer_name(vim.uri_to_fname(uri)))
  local opened, problem = pcall(vim.cmd, COMMANDS[how]:format(buffer))
  if api.nvim_get_current_buf() == buffer then
    vim.bo[buffer].buflisted = true
    if position then
      jump(position)
    end
  elseif not opened then
    report(problem:match("E%d+:.*") or problem)
  end
end

--- Inserts `text` at the byte `column` of the cursor's line, and returns where it ends.
function M.insert(text, column)
  local row = api.nvim_win_get_cursor(0)[1]
  local lines = vim.split(text, "\n", { plain = true })
  api.nvim_buf_set_text(0, row - 1, column, row - 1, column, lines)
  return row + #lines - 1, (#lines == 1 and column or 0) + #lines[#lines]
end

--- The buffers of `path` and of the files below it, each with the rest of its name.
local function buffers_below(path)
  local found = {}
  for _, buffer in ipairs(api.nvim_list_bufs()) do
    found[buffer] = paths.below(path, paths.of_buffer(buffer) or "")
  end
  return found
end

--- Calls `action` with a buffer of `path`. One that is loaded just for this runs no autocommand,
--- and goes again unless it is left with changes.
function M.borrow(path, action)
  local existed = vim.fn.bufexists(path) == 1
  if existed and vim.fn.bufloaded(path) == 1 then
    return action(vim.fn.bufadd(path))
  end
  local ignored = vim.o.eventignore
  vim.o.eventignore = "all"
  local buffer = vim.fn.bufadd(path)
  local was_listed = vim.bo[buffer].buflisted
  local succeeded, result = pcall(function()
    vim.bo[buffer].modeline = false
    vim.cmd(("silent call bufload(%d)"):format(buffer))
    return action(buffer)
  end)
  vim.bo[buffer].modeline = vim.go.modeline
  if vim.bo[buffer].modified then
    vim.bo[buffer].buflisted = true
  else
    vim.bo[buffer].buflisted = was_listed
    api.nvim_buf_delete(buffer, { unload = existed })
  end
  vim.o.eventignore = ignored
  if not succeeded then
    error(result, 0)
  end
  return result
end

--- After a change of name, :write refuses the file as another's (E13) until it has been written
--- once. A write that does nothing settles that, and leaves unsaved changes unsaved.
local function adopt_file(buffer)
  local skip = api.nvim_create_autocmd("BufWriteCmd", { buffer = buffer, command = ":" })
  local readonly, ignored = vim.bo[buffer].readonly, vim.o.eventignore
  vim.o.eventignore = ""
  api.nvim_buf_call(buffer, function()
    vim.cmd("silent! write!")
  end)
  vim.bo[buffer].readonly, vim.o.eventignore = readonly, ignored
  api.nvim_del_autocmd(skip)
end

local function rename(buffer, path)
  local old = api.nvim_buf_get_name(buffer)
  local resume_clients = compat.suspend_clients(buffer)
  api.nvim_buf_set_name(buffer, buffer_name(path))
  M.borrow(path, adopt_file)
  local is_retyped = vim.fn.fnamemodify(old, ":e") ~= vim.fn.fnamemodify(path, ":e")
  if is_retyped and api.nvim_buf_is_loaded(buffer) then
    api.nvim_buf_call(buffer, function()
      vim.cmd("filetype detect")
    end)
  end
  resume_clients()
end

--- Lets go of the buffers of a file or a directory that is gone, but for those with changes.
function M.forget(path)
  for buffer in pairs(buffers_below(path)) do
    if not vim.bo[buffer].modified then
      for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
        api.nvim_win_set_buf(window, api.nvim_create_buf(true, false))
      end
      if api.nvim_buf_is_valid(buffer) then
        api.nvim_buf_delete(buffer, {})
      end
    end
  end
end

--- Whether a buffer at or below `path` has unsaved changes.
function M.modified(path)
  for buffer in pairs(buffers_below(path)) do
    if vim.bo[buffer].modified then
      return true
    end
  end
  return false
end

--- Points buffers at the new place of a moved file or directory.
function M.follow(from, to)
  local moved = buffers_below(from)
  M.forget(to) -- No two buffers may have one name.
  for buffer, rest in pairs(moved) do
    rename(buffer, to .. rest)
  end
  M.forget(from) -- Neovim keeps each old name as an alternate file.
end

return M
