-- The picker's state. It shows the server's entries as they come: no filter, no sort.
local actions = require("namefirst.actions")
local build = require("namefirst.build")
local options = require("namefirst.options")
local paths = require("namefirst.paths")
local preview = require("namefirst.preview")
local report = require("namefirst.report")
local searcher = require("namefirst.searcher")
local server = require("namefirst.server")
local View = require("namefirst.view")

local api = vim.api
local Picker = {}
Picker.__index = Picker

local PAGE = 100
local PREVIEW_AFTER_MS = 30
local ANSWER_TIMEOUT_MS = 10000

--- The last picker that was there to open files.
local last
--- By the id of a client.
local has_heard_from_git = {}

local function is_inserting()
  return vim.startswith(api.nvim_get_mode().mode, "i")
end

function Picker:entry()
  return self.answer.entries[self.selected]
end

function Picker:select(index)
  self.selected = math.max(1, math.min(index, #self.answer.entries))
  local entry, window = self:entry(), self.view.windows.preview
  self.view:select(self.selected, entry)
  -- Reading and colouring a file waits for a pause in the typing.
  vim.defer_fn(function()
    if window and not self.closed and entry == self:entry() then
      preview.show(window, entry and entry.file, self.answer.position)
    end
  end, PREVIEW_AFTER_MS)
  if self.answer.hasMore and self.selected + self.view:page_height() > self.limit then
    self.limit = self.limit + PAGE
    self:ask()
  end
end

function Picker:show_status()
  local count = #self.answer.entries .. (self.answer.hasMore and "+" or "")
  local status = self.answer.indexing and "indexing…"
    or self.answer.awaited
    or count .. (self.size and " of " .. self.size or "")
  local marked = #self.marked > 0 and ("  %d marked"):format(#self.marked) or ""
  self.view:show_status(self.request.title .. "  " .. status .. marked)
end

function Picker:ask_size()
  self.asked_size = true
  server.execute(self.place.root, "status", vim.empty_dict(), function(status)
    local index = status and status.roots[1]
    if index and not self.closed then
      self.size = index[self.request.kind == "directory" and "directories" or "files"]
      self:show_status()
    end
  end)
end

--- A new server answers before it has heard from git, so the marks would wait for the next key.
function Picker:ask_again_after_git()
  local root = self.place.root
  local client = server.start(root)
  if client and not has_heard_from_git[client.id] then
    has_heard_from_git[client.id] = true
    server.execute(root, "find", { limit = 1, fresh = true }, function(answer)
      return answer and not self.closed and self:ask()
    end)
  end
end

function Picker:show(answer)
  self.answer, self.is_stale = answer, false
  self.view:show_entries(answer.entries, answer.refusal or answer.indexing and "" or "No match")
  self.view:show_marks(answer.entries, self.marked)
  self:show_status()
  if answer.gone then
    return self:finish()
  elseif not answer.indexing and not self.asked_size then
    self:ask_size()
    self:ask_again_after_git()
  end
  for index, entry in ipairs(answer.entries) do
    if entry.uri == self.chosen_uri then
      return self:select(index)
    end
  end
  self:select(self.selected)
end

function Picker:ask()
  self.search(self.query, function(answer)
    return not self.closed and self:show(answer)
  end, self.limit)
end

--- Neovim reports no change while keys are waiting, so each action looks at the prompt too.
function Picker:read_prompt()
  local query = self.view:query()
  if query ~= self.query then
    self.query, self.limit, self.selected, self.chosen_uri = query, PAGE, 1, nil
    self.is_stale = true
    self:ask()
  end
end

function Picker:move(rows)
  if self.is_stale then
    self.selected = math.max(1, self.selected + rows)
    return
  end
  self:select(self.selected + rows)
  -- A later answer to the same query keeps the selection on this file.
  self.chosen_uri = (self:entry() or {}).uri
end

--- The selection in the answer to what was typed, even if that is still on its way.
function Picker:await_entry()
  vim.wait(ANSWER_TIMEOUT_MS, function()
    return not self.is_stale
  end, 1)
  return not self.is_stale and not self.closed and self:entry() or nil
end

--- Marks outlast the query that found them.
function Picker:toggle_mark(entry)
  local others = vim.tbl_filter(function(marked)
    return marked.uri ~= entry.uri
  end, self.marked)
  self.marked = #others < #self.marked and others or vim.list_extend(others, { entry })
  self.view:show_marks(self.answer.entries, self.marked)
  self:show_status()
end

function Picker:close()
  if not self.closed then
    self.closed = true
    local in_prompt = api.nvim_get_current_buf() == self.view.prompt
    self.view:close()
    if in_prompt and api.nvim_win_is_valid(self.origin) then
      api.nvim_set_current_win(self.origin)
    end
  end
end

--- Closes, then calls `continuation`. Leaving Insert mode moves the cursor, so that comes first.
function Picker:finish(continuation)
  self.continuation = continuation
  if is_inserting() then
    vim.cmd("stopinsert")
  else
    self:on_insert_leave()
  end
end

function Picker:on_insert_leave()
  self:close()
  local continuation = self.continuation or self.request.on_cancel
  if continuation then
    continuation()
  end
end

function Picker:listen()
  local function bind(key, action)
    vim.keymap.set("i", key, function()
      self:read_prompt()
      actions[action](self)
    end, { buffer = self.view.prompt, nowait = true, desc = "namefirst: " .. action })
  end
  for key, action in pairs(options.current.keys) do
    if action then
      bind(key, action)
    end
  end
  local function on(events, callback)
    api.nvim_create_autocmd(events, {
      buffer = self.view.prompt,
      nested = true,
      callback = function()
        callback(self)
      end,
    })
  end
  on({ "TextChanged", "TextChangedI", "TextChangedP" }, self.read_prompt)
  on("InsertLeave", self.on_insert_leave)
  on("WinLeave", function()
    if not self.closed then -- However the prompt is left, what is typed next is not text.
      vim.cmd("stopinsert")
      vim.schedule_wrap(self.close)(self)
    end
  end)
  on("VimResized", function()
    self.view:resize()
  end)
end

--- `state` is { query, limit, chosen_uri, marked }.
local function open(request, place, state)
  if not server.start(place.root) and not build.is_running() then
    return
  end
  local self = setmetatable(state, Picker)
  self.request, self.place, self.origin = request, place, api.nvim_get_current_win()
  self.search = searcher({ kind = request.kind, place = place })
  local awaited = build.is_running() and "building the server…" or "…"
  self.answer, self.selected, self.is_stale = { entries = {}, awaited = awaited }, 1, true
  -- Ahead of keys that are already typed, so that those land in the prompt.
  local keys = is_inserting() and "<End>" or [[<C-\><C-n>A]]
  self.view = View.open(self.query, options.current.preview)
  self:show_status()
  self:listen()
  self:ask()
  api.nvim_feedkeys(api.nvim_replace_termcodes(keys, true, false, true), "in", false)
  last = request.on_choice and last or self
end

--- `request` is { title, kind, query, on_choice, on_cancel }. Without `on_choice`, it opens files.
function Picker.open(request)
  open(request, paths.place(), { query = request.query or "", limit = PAGE, marked = {} })
end

--- Opens anew with the same query, after a change of files.
function Picker:reopen()
  Picker.open(vim.tbl_extend("force", self.request, { query = self.query }))
end

function Picker.resume()
  if not last then
    return report("there is no picker to resume", vim.log.levels.WARN)
  end
  open(last.request, last.place, {
    query = last.query,
    limit = last.limit,
    chosen_uri = (last:entry() or {}).uri,
    marked = last.marked,
  })
end

return Picker
