-- The picker's windows: the prompt over the list, and beside them the path over the preview.
local row = require("namefirst.row")

local api = vim.api
local View = {}
View.__index = View

local NAMESPACE = api.nvim_create_namespace("namefirst")
local MARKS = api.nvim_create_namespace("namefirst.marks")
local MAX_WIDTH, MAX_HEIGHT, MIN_WIDTH_FOR_PREVIEW = 170, 28, 90
local HEAD_BORDER = { "╭", "─", "╮", "│", "┤", "─", "├", "│" }
local BODY_BORDER = { "", "", "", "│", "╯", "─", "╰", "│" }
local HEAD_HEIGHT = 3
local MARGIN = " "

local function define_highlights()
  vim.cmd([[
    highlight default link NamefirstMarked Special
    highlight default link NamefirstSelection Visual
    highlight default link NamefirstNormal Normal
    highlight default link NamefirstBorder Comment
  ]])
end

local function layout(with_preview)
  local columns, lines = vim.o.columns, vim.o.lines - vim.o.cmdheight
  local width = math.min(MAX_WIDTH, math.floor(columns * 0.92))
  local height = math.max(1, math.min(MAX_HEIGHT, math.floor(lines * 0.85) - HEAD_HEIGHT - 1))
  local top = math.max(0, math.floor((lines - height - HEAD_HEIGHT - 1) / 2))
  local left = math.floor((columns - width) / 2)

  local function column(col, outer_width)
    local shared = { relative = "editor", col = col, width = math.max(1, outer_width - 2) }
    local head = { row = top, height = 1, border = HEAD_BORDER }
    local body = { row = top + HEAD_HEIGHT, height = height, border = BODY_BORDER }
    return vim.tbl_extend("error", shared, head), vim.tbl_extend("error", shared, body)
  end

  local places = {}
  local list_width = with_preview and math.floor(width / 2) or width
  places.prompt, places.list = column(left, list_width)
  if with_preview then
    places.path, places.preview = column(left + list_width, width - list_width)
  end
  return places
end

local function open_window(place, focusable)
  local buffer = api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = "wipe"
  local plain = { style = "minimal", focusable = focusable, noautocmd = true }
  local window = api.nvim_open_win(buffer, false, vim.tbl_extend("error", place, plain))
  api.nvim_win_call(window, function()
    vim.cmd([[setlocal list listchars=extends:…,tab:\ \ ]])
    vim.cmd("setlocal nowrap nofoldenable winhighlight=" .. table.concat({
      "NormalFloat:NamefirstNormal",
      "SignColumn:NamefirstNormal",
      "FoldColumn:NamefirstNormal",
      "NonText:NamefirstDetail",
      "FloatBorder:NamefirstBorder",
      "CursorLine:NamefirstSelection",
    }, ","))
  end)
  return window
end

--- Completion and pairing have no place in the current buffer, and each plugin has its own switch.
local function keep_plugins_out()
  vim.b.completion, vim.b.minicompletion_disable, vim.b.minipairs_disable = false, true, true
  if vim.fn.exists("&autocomplete") == 1 then
    vim.cmd("setlocal noautocomplete")
  end
  api.nvim_create_autocmd("InsertEnter", { -- nvim-cmp is often loaded only then.
    buffer = 0,
    callback = function()
      pcall(function()
        package.loaded.cmp.setup.buffer({ enabled = false })
      end)
    end,
  })
end

--- Opens the windows and enters the prompt.
function View.open(query, wants_preview)
  define_highlights()
  local self = setmetatable({ windows = {} }, View)
  for name, place in pairs(layout(wants_preview and vim.o.columns >= MIN_WIDTH_FOR_PREVIEW)) do
    self.windows[name] = open_window(place, name == "prompt")
  end
  self.prompt = api.nvim_win_get_buf(self.windows.prompt)
  api.nvim_buf_set_lines(self.prompt, 0, -1, true, vim.split(query, "\n", { plain = true }))
  api.nvim_set_current_win(self.windows.prompt)
  vim.cmd("setlocal foldcolumn=3 textwidth=0 formatoptions= complete= filetype=namefirst")
  keep_plugins_out()
  return self
end

function View:resize()
  for name, place in pairs(layout(self.windows.preview ~= nil)) do
    api.nvim_win_set_config(self.windows[name], place)
  end
end

function View:close()
  for _, window in pairs(self.windows) do
    if api.nvim_win_is_valid(window) then
      api.nvim_win_close(window, true)
    end
  end
end

--- A pasted line ends in a line break, which is no part of the query.
function View:query()
  return (table.concat(api.nvim_buf_get_lines(self.prompt, 0, -1, true), "\n"):gsub("\n+$", ""))
end

function View:page_height()
  return api.nvim_win_get_height(self.windows.list)
end

function View:show_status(status)
  api.nvim_buf_set_extmark(self.prompt, NAMESPACE, 0, 0, {
    id = 1,
    virt_text = { { status .. MARGIN, "NamefirstDetail" } },
    virt_text_pos = "right_align",
  })
end

--- The name of the window under the mouse, its border included, and the line of its text there.
function View:under_mouse()
  local mouse = vim.fn.getmousepos()
  for name, place in pairs(layout(self.windows.preview ~= nil)) do
    local down, across = mouse.screenrow - place.row, mouse.screencol - place.col
    local height = place.border == HEAD_BORDER and HEAD_HEIGHT or place.height + 1
    if down >= 1 and down <= height and across >= 1 and across <= place.width + 2 then
      return name, down <= place.height and vim.fn.line("w0", self.windows[name]) + down - 1
    end
  end
end

--- Each row is { text, highlights }, as an entry is.
local function fill(window, rows)
  local buffer = api.nvim_win_get_buf(window)
  api.nvim_buf_clear_namespace(buffer, -1, 0, -1)
  api.nvim_buf_set_lines(buffer, 0, -1, true, vim.tbl_map(function(each)
    return MARGIN .. each.text
  end, rows))
  for index, each in ipairs(rows) do
    for priority, span in ipairs(each.highlights) do
      local style = { end_col = #MARGIN + span[2], hl_group = span[3], priority = priority }
      api.nvim_buf_set_extmark(buffer, NAMESPACE, index - 1, #MARGIN + span[1], style)
    end
  end
end

local function fill_with_note(window, note)
  local text = row.one_line(note)
  fill(window, { { text = text, highlights = { { 0, #text, "NamefirstDetail" } } } })
end

--- Lists `entries`, or shows `notice` when there are none.
function View:show_entries(entries, notice)
  vim.wo[self.windows.list].cursorline = #entries > 0
  if #entries == 0 then
    return fill_with_note(self.windows.list, "  " .. notice)
  end
  fill(self.windows.list, entries)
end

function View:show_marks(entries, marked)
  local buffer, is_marked = api.nvim_win_get_buf(self.windows.list), {}
  for _, entry in ipairs(marked) do
    is_marked[entry.uri] = true
  end
  api.nvim_buf_clear_namespace(buffer, MARKS, 0, -1)
  for index, entry in ipairs(entries) do
    if is_marked[entry.uri] then
      api.nvim_buf_set_extmark(buffer, MARKS, index - 1, 0, {
        virt_text = { { "▌", "NamefirstMarked" } },
        virt_text_pos = "overlay",
        hl_mode = "combine",
      })
    end
  end
end

--- The name is at a path's end, so a long one loses its start.
local function keep_end(path, width)
  local text = path
  while vim.fn.strdisplaywidth(text) > math.max(1, width) do
    path = vim.fn.strcharpart(path, 1)
    text = "…" .. path
  end
  return text
end

function View:select(index, entry)
  api.nvim_win_set_cursor(self.windows.list, { index, 0 })
  if self.windows.path then
    local room = api.nvim_win_get_width(self.windows.path) - 2 * #MARGIN
    fill_with_note(self.windows.path, entry and keep_end(entry.path, room) or "")
  end
end

return View
