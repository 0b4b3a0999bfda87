local compat = require("namefirst.compat")

local M = {}

local function show(title, items)
  vim.fn.setqflist({}, " ", { title = title, items = items })
  vim.cmd("botright copen")
end

function M.show_entries(title, entries)
  show(title, vim.tbl_map(function(entry)
    return { filename = entry.file, lnum = entry.lnum or 1, col = entry.col, text = entry.label }
  end, entries))
end

--- Each place is the server's { uri, range, text }, perhaps with a `reason`.
function M.show_places(title, places)
  show(title, vim.tbl_map(function(place)
    local start = place.range.start
    return {
      filename = vim.uri_to_fname(place.uri),
      lnum = start.line + 1,
      col = compat.byte_index(place.text, "utf-16", start.character) + 1,
      text = place.reason and ("(%s) %s"):format(place.reason, vim.trim(place.text)) or place.text,
    }
  end, places))
end

return M
