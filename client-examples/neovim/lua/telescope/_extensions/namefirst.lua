-- :Telescope namefirst
local function display(item)
  return item.value.text, vim.tbl_map(function(span)
    return { { span[1], span[2] }, span[3] }
  end, item.value.highlights)
end

local function finder(search)
  local items = {} -- Telescope knows a marked row by its table, so a file keeps one.
  local function item_of(entry)
    local item = items[entry.uri] or { ordinal = entry.path, path = entry.file, display = display }
    item.value, item.filename, item.lnum, item.col = entry, entry.file, entry.lnum, entry.col
    -- Telescope puts a name into an Ex command, where a line break would begin another.
    item.bufnr = entry.file:find("\n") and vim.fn.bufadd(entry.file) or nil
    items[entry.uri] = item
    return item
  end
  return setmetatable({ close = function() end }, {
    __call = function(_, query, add, finish)
      search(query, function(answer)
        if not answer.indexing then
          for _, entry in ipairs(answer.entries) do
            add(item_of(entry))
          end
          finish()
        end
      end)
    end,
  })
end

local function pick(options)
  options = options or {}
  require("telescope.pickers").new(options, {
    prompt_title = "Files",
    finder = finder(require("namefirst").searcher({ kind = options.kind })),
    sorter = require("telescope.sorters").empty(),
    tiebreak = function()
      return false
    end,
    previewer = require("telescope.config").values.grep_previewer(options),
  }):find()
end

return require("telescope").register_extension({ exports = { namefirst = pick } })
