-- Our files in snacks.nvim's picker: require("namefirst.snacks")(options)
local function format(item)
  local parts = { { item.text } }
  for _, span in ipairs(item.highlights) do
    table.insert(parts, { col = span[1], end_col = span[2], hl_group = span[3] })
  end
  return parts
end

local function finder(search)
  return function(_, context)
    return function(add)
      local task, entries = context.async, nil
      vim.schedule(function()
        search(context.filter.search, function(answer)
          if not answer.indexing then
            entries = answer.entries
            task:resume()
          end
        end)
      end)
      while not entries do
        task:suspend()
      end
      for _, entry in ipairs(entries) do
        local pos = entry.lnum and { entry.lnum, entry.col - 1 }
        add({ file = entry.file, pos = pos, text = entry.text, highlights = entry.highlights })
      end
    end
  end
end

return function(options)
  options = options or {}
  return require("snacks").picker.pick(vim.tbl_extend("keep", options, {
    title = "Files",
    finder = finder(require("namefirst").searcher({ kind = options.kind })),
    format = format,
    live = true,
    supports_live = true,
    matcher = { sort = false },
  }))
end
