-- The search behind one opening of a picker, ours or another's. See :help namefirst.searcher().
local compat = require("namefirst.compat")
local paths = require("namefirst.paths")
local row = require("namefirst.row")
local server = require("namefirst.server")
local visits = require("namefirst.visits")

local LIMIT = 100
local ASK_AGAIN_WHILE_INDEXING_MS = 150

--- Adds what a picker needs to show and open each entry.
local function complete(answer, icon_of)
  for _, entry in ipairs(answer.entries) do
    entry.file = vim.uri_to_fname(entry.uri)
    entry.text, entry.highlights = row.render(entry, icon_of)
    if answer.position then
      entry.lnum, entry.col = answer.position.line + 1, answer.position.character + 1
    end
  end
  return answer
end

--- `request` is { kind, place }, both optional.
return function(request)
  local place = request.place or paths.place()
  local opening, icon_of = tostring(compat.uv.hrtime()), row.icons()
  local latest
  row.define_highlights()
  visits.catch_up()

  local function search(query, on_answer, limit)
    local argument = {
      query = query,
      kind = request.kind,
      limit = limit or LIMIT,
      from = place.file and vim.uri_from_fname(place.file),
      picker = opening,
      separators = true,
    }
    latest = argument
    server.execute(place.root, "find", argument, function(answer, refusal)
      if argument ~= latest then
        return
      elseif not answer then
        local message = refusal and refusal.message
        return on_answer({ entries = {}, refusal = message, gone = not refusal })
      end
      on_answer(complete(answer, icon_of))
      if answer.indexing then
        vim.defer_fn(function()
          return argument == latest and search(query, on_answer, limit)
        end, ASK_AGAIN_WHILE_INDEXING_MS)
      end
    end)
  end
  return search
end
