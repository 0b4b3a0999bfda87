-- What the picker's keys do. Each action takes the picker.
local buffers = require("namefirst.buffers")
local files = require("namefirst.files")
local preview = require("namefirst.preview")
local quickfix = require("namefirst.quickfix")
local report = require("namefirst.report")
local visits = require("namefirst.visits")

local M = {}

local MOST_IN_QUICKFIX = 1000 -- Each costs a buffer.

function M.close(picker)
  picker:finish()
end

local function scroll_preview(picker, direction)
  return picker.view.windows.preview and preview.scroll(picker.view.windows.preview, direction)
end

for name, direction in pairs({ next = 1, previous = -1 }) do
  M[name] = function(picker)
    picker:move(direction)
  end
  M[name .. "_page"] = function(picker)
    picker:move(direction * picker.view:page_height())
  end
  M["mark_" .. name] = function(picker)
    local entry = picker:await_entry()
    if entry then
      picker:toggle_mark(entry)
      picker:move(direction)
    end
  end
end

for name, direction in pairs({ down = 1, up = -1 }) do
  M["preview_" .. name] = function(picker)
    scroll_preview(picker, direction)
  end
  M["wheel_" .. name] = function(picker)
    if picker.view:under_mouse() == "preview" then
      return scroll_preview(picker, direction)
    end
    picker:move(direction)
  end
end

local function open_all(picker, entries, how)
  local hide_each_other = how == "open"
  for index = 1, #entries do
    local entry = entries[hide_each_other and #entries + 1 - index or index] -- The first on top.
    local position = entry.lnum and { line = entry.lnum - 1, character = entry.col - 1 }
    buffers.open(entry.uri, how, position)
    visits.opened(picker.place.root, entry.uri)
  end
end

for _, how in ipairs({ "open", "split", "vsplit", "tab" }) do
  M[how] = function(picker)
    local entries = #picker.marked > 0 and picker.marked or { picker:await_entry() }
    if #entries > 0 then
      picker:finish(function()
        if picker.request.on_choice then
          return picker.request.on_choice(entries)
        end
        open_all(picker, entries, how)
      end)
    end
  end
end

--- Selects the row under the mouse, and returns whether there is one. A click outside closes.
function M.click(picker)
  local window, line = picker.view:under_mouse()
  if not window then
    picker:finish()
  elseif window == "list" and picker.answer.entries[line] then
    picker:move(line - picker.selected)
    return true
  end
end

function M.double_click(picker)
  return M.click(picker) and M.open(picker)
end

function M.nothing() end

function M.quickfix(picker)
  local title = "namefirst: " .. picker.query
  if #picker.marked > 0 then
    return picker:finish(function()
      quickfix.show_entries(title, picker.marked)
    end)
  end
  picker.limit, picker.is_stale = math.max(picker.limit, MOST_IN_QUICKFIX), true
  picker:ask()
  if picker:await_entry() then
    local answer = picker.answer
    picker:finish(function()
      quickfix.show_entries(title, answer.entries)
      if answer.hasMore then
        report(("these are the first %d matches"):format(#answer.entries), vim.log.levels.WARN)
      end
    end)
  end
end

for _, change in ipairs({ "rename", "copy", "delete" }) do
  M[change] = function(picker)
    local entry = picker:await_entry()
    if entry then
      picker:finish(function()
        files[change](picker.place, entry, function()
          picker:reopen()
        end)
      end)
    end
  end
end

function M.create(picker)
  if picker.query ~= "" then
    picker:finish(function()
      files.create(picker.place, picker.query, picker.request.kind)
    end)
  end
end

return M
