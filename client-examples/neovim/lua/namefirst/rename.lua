-- A rename that the paths to the file follow, and its undo.
-- A `move` is { root, from, to, is_directory }.
local buffers = require("namefirst.buffers")
local edits = require("namefirst.edits")
local paths = require("namefirst.paths")
local peers = require("namefirst.peers")
local quickfix = require("namefirst.quickfix")
local report = require("namefirst.report")
local server = require("namefirst.server")

local M = {}

local YES, FILE_ONLY = 1, 3

--- The renames so far, each { move, applied }: what was done to the text, by path after the move.
local done = {}

local function count(number, noun)
  return ("%d %s%s"):format(number, noun, number == 1 and "" or "s")
end

local function uris(move)
  return { from = vim.uri_from_fname(move.from), to = vim.uri_from_fname(move.to) }
end

local function path_after(move, path)
  local rest = paths.below(move.from, path)
  return rest and move.to .. rest or path
end

--- { by_path, skipped, silent }, or nothing after a refusal.
local function plan(move)
  local argument = uris(move)
  argument.unsaved, argument.otherEdits = edits.unsaved(move.root), {}
  local by_path, silent = peers.ask(move)
  for path, list in pairs(by_path) do
    table.insert(argument.otherEdits, { changes = { [vim.uri_from_fname(path)] = list } })
  end
  local ours, refusal = server.await(move.root, "planMove", argument)
  if not ours then
    return refusal and report(refusal.message)
  end
  edits.gather(by_path, ours.edit, "utf-16")
  return { by_path = by_path, skipped = ours.skipped, silent = silent }
end

local function ask(planned)
  local places, lines = 0, {}
  for _, list in pairs(planned.by_path) do
    places = places + #list
  end
  if #planned.silent > 0 then
    table.insert(lines, ("No answer from %s."):format(table.concat(planned.silent, ", ")))
  elseif places == 0 then
    return YES
  end
  local files = count(vim.tbl_count(planned.by_path), "file")
  table.insert(lines, ("Rename, and change %s in %s?"):format(count(places, "place"), files))
  table.insert(lines, ":NamefirstUndoRename takes it back.")
  vim.cmd("redraw")
  return vim.fn.confirm(table.concat(lines, " "), "&Yes\n&No\n&Rename only", YES)
end

--- Moves the file, then calls `change(path, value)` for each of `by_path`. No text changes unless
--- the move is made. `on_done` gets the results by path, and whether all went well.
local function carry_out(move, by_path, change, on_done)
  if buffers.modified(move.to) then
    return report(paths.relative(move.root, move.to) .. " is open with unsaved changes")
  end
  local moved, refusal = server.await(move.root, "move", uris(move))
  if not moved then
    return refusal and report(refusal.message)
  end
  buffers.follow(move.from, move.to)
  local results, failures = {}, {}
  for old_path, value in pairs(by_path) do
    local path = path_after(move, old_path)
    results[path] = change(path, value)
    local problem = results[path].problem
    if problem then
      local cause = problem:match("E%d+:[^\n]*") or problem:gsub("^.-:%d+: ", "")
      table.insert(failures, ("%s (%s)"):format(paths.relative(move.root, path), cause))
    end
  end
  peers.tell(move)
  if #failures > 0 then
    report("renamed, but could not update " .. table.concat(failures, ", "))
  end
  on_done(results, #failures == 0)
end

local function show_skipped(move, skipped)
  for _, place in ipairs(skipped) do
    place.uri = vim.uri_from_fname(path_after(move, vim.uri_to_fname(place.uri)))
  end
  quickfix.show_places("namefirst: left for you to check", skipped)
  report(count(#skipped, "place") .. " left for you to check", vim.log.levels.WARN)
end

--- Calls `on_moved` with what was done to the text, and `on_quiet` if there is nothing to show.
local function run(move, on_moved, on_quiet)
  local planned = plan(move)
  local choice = planned and ask(planned)
  if choice ~= YES and choice ~= FILE_ONLY then
    return planned and on_quiet()
  end
  carry_out(move, choice == YES and planned.by_path or {}, edits.apply, function(applied, is_whole)
    on_moved(applied)
    if choice == YES and #planned.skipped > 0 then
      show_skipped(move, planned.skipped)
    elseif is_whole then
      on_quiet()
    end
  end)
end

--- Calls `on_quiet` afterwards, unless the user has been shown something.
function M.rename(move, on_quiet)
  run(move, function(applied)
    table.insert(done, { move = move, applied = applied })
  end, on_quiet)
end

local function is_as_left(applied)
  vim.cmd("checktime")
  for path, texts in pairs(applied) do
    if not vim.deep_equal(edits.read(path), texts.after) then
      return false
    end
  end
  return true
end

--- Restores the text exactly. Where that would lose a later change, it is a rename the other way.
function M.undo()
  local last = done[#done]
  if not last then
    return report("there is no rename to undo", vim.log.levels.WARN)
  end
  local back = vim.tbl_extend("force", last.move, { from = last.move.to, to = last.move.from })
  local function on_moved()
    table.remove(done)
  end
  local function tell()
    return done[#done] ~= last
      and report(paths.relative(back.root, back.to) .. " is back", vim.log.levels.INFO)
  end
  if not is_as_left(last.applied) then
    return run(back, on_moved, tell)
  end
  carry_out(back, last.applied, edits.revert, function(_, is_whole)
    on_moved()
    return is_whole and tell()
  end)
end

return M
