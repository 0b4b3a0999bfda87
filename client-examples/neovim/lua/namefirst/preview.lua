local compat = require("namefirst.compat")

local api, uv = vim.api, compat.uv
local M = {}

local BYTES = 64 * 1024
local BYTES_TO_REACH_A_LINE = 2 * 1024 * 1024
local CHILDREN = 200

local function list_directory(path)
  local names, scan = {}, uv.fs_scandir(path)
  while scan and #names < CHILDREN do
    local name, kind = uv.fs_scandir_next(scan)
    if not name then
      break
    end
    table.insert(names, vim.fn.strtrans(name) .. (kind == "directory" and "/" or ""))
  end
  return names
end

--- The start of a file as lines, or nil and the reason why there are none.
local function read_lines(path, bytes)
  local file = io.open(path, "rb")
  if not file then
    return nil, "Cannot be read"
  end
  local text = file:read(bytes) or ""
  file:close()
  if text:find("\0", 1, true) then
    return nil, "Binary file"
  end
  text = text:gsub("^\u{feff}", ""):gsub("\r\n", "\n"):gsub("\n$", "")
  return vim.split(text, "\n", { plain = true })
end

--- Fills `window` with the start of `path`, or with the lines around `position`.
function M.show(window, path, position)
  local kind = path and (uv.fs_stat(path) or {}).type
  local text, reason
  if kind == "file" then -- Reading a pipe would hang the editor.
    text, reason = read_lines(path, position and BYTES_TO_REACH_A_LINE or BYTES)
  end
  local lines = text or kind == "directory" and list_directory(path) or { reason }

  local buffer = api.nvim_win_get_buf(window)
  api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  local syntax = text and compat.filetype(buffer, vim.fn.fnamemodify(path, ":t")) or ""
  if vim.bo[buffer].syntax ~= syntax then
    vim.bo[buffer].syntax = syntax
  end

  local row = text and position and position.line < #text and position.line + 1 or nil
  vim.wo[window].number = text ~= nil
  vim.wo[window].cursorline = row ~= nil
  api.nvim_win_call(window, function()
    local top = math.max(1, (row or 1) - math.floor(api.nvim_win_get_height(window) / 2))
    vim.fn.winrestview({ lnum = row or 1, col = 0, topline = top })
  end)
end

--- Scrolls half a window, down for 1 and up for -1.
function M.scroll(window, direction)
  api.nvim_win_call(window, function()
    vim.cmd("normal! " .. (direction > 0 and "\4" or "\21")) -- CTRL-D, CTRL-U
  end)
end

return M
