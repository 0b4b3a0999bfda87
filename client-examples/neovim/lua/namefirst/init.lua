-- The plugin's public functions. See :help namefirst.
local buffers = require("namefirst.buffers")
local options = require("namefirst.options")
local paths = require("namefirst.paths")
local report = require("namefirst.report")
local server = require("namefirst.server")
local visits = require("namefirst.visits")

local api = vim.api
local M = {}

function M.setup(given)
  options.set(given or {})
  visits.track()
end

--- `request` is { query, kind }, both optional.
function M.find(request)
  request = request or {}
  local title = request.kind == "directory" and "directories" or "files"
  require("namefirst.picker").open({ title = title, query = request.query, kind = request.kind })
end

function M.resume()
  require("namefirst.picker").resume()
end

--- `request` is { kind }, and optional. Returns function(query, on_answer, limit).
function M.searcher(request)
  return require("namefirst.searcher")(request or {})
end

--- `request` is { query, from_root }, both optional.
function M.insert_path(request)
  request = request or {}
  local file = not request.from_root and paths.of_buffer(0)
  local inserting = api.nvim_get_mode().mode == "i"
  local row, column = unpack(api.nvim_win_get_cursor(0))
  if not inserting then -- After the cursor's character, as `p` puts.
    column = column + #vim.fn.matchstr(api.nvim_get_current_line(), ".", column)
  end
  local function resume()
    api.nvim_win_set_cursor(0, { row, math.max(0, column - 1) })
    if inserting then
      api.nvim_feedkeys(column == 0 and "i" or "a", "in", false)
    end
  end
  require("namefirst.picker").open({
    title = "insert path",
    query = request.query,
    on_cancel = inserting and resume or nil,
    on_choice = function(entries)
      local texts = vim.tbl_map(function(entry)
        return file and paths.relative(paths.parent(file), entry.file) or entry.path
      end, entries)
      row, column = buffers.insert(table.concat(texts, " "), column)
      resume()
    end,
  })
end

--- Makes a command of `action`, which gets the current file's project and its path.
local function on_this_file(action)
  return function()
    local place = paths.place()
    if not place.file then
      return report("this buffer has no file", vim.log.levels.WARN)
    end
    action(place.root, place.file)
  end
end

M.related = on_this_file(function(root, file)
  local function open(entry)
    if entry then
      buffers.open(entry.uri, "open")
      visits.opened(root, entry.uri)
    end
  end
  server.run(root, "related", { uri = vim.uri_from_fname(file) }, function(answer)
    if #answer.entries == 0 then
      report("no related file", vim.log.levels.INFO)
    elseif #answer.entries == 1 then
      open(answer.entries[1])
    else
      vim.ui.select(answer.entries, {
        prompt = "Related files",
        format_item = function(entry)
          return vim.fn.strtrans(entry.label .. "  " .. entry.detail)
        end,
      }, open)
    end
  end)
end)

M.references = on_this_file(function(root, file)
  local unsaved, name = require("namefirst.edits").unsaved(root), paths.relative(root, file)
  local argument = { uri = vim.uri_from_fname(file), unsaved = unsaved }
  local places, refusal = server.await(root, "references", argument)
  if refusal then
    report(refusal.message)
  elseif places and #places == 0 then
    report("nothing refers to " .. vim.fn.strtrans(name), vim.log.levels.INFO)
  elseif places then
    require("namefirst.quickfix").show_places("namefirst: references to " .. name, places)
  end
end)

M.rename = on_this_file(function(root, file)
  local entry = { file = file, path = paths.relative(root, file) }
  require("namefirst.files").rename({ root = root }, entry, function() end)
end)

function M.undo_rename()
  require("namefirst.rename").undo()
end

function M.build()
  server.build()
end

function M.complete()
  require("namefirst.completion").complete()
end

function M.omnifunc(findstart)
  return require("namefirst.completion").omnifunc(findstart)
end

return M
