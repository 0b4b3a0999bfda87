-- Our files in mini.pick: require("namefirst.mini")(options)
local NAMESPACE = vim.api.nvim_create_namespace("namefirst.mini")

local function show(buffer, items)
  vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.tbl_map(function(item)
    return item.text
  end, items))
  for index, item in ipairs(items) do
    for order, span in ipairs(item.highlights) do
      local style = { end_col = span[2], hl_group = span[3], priority = 300 + order }
      vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, index - 1, span[1], style)
    end
  end
end

return function(options)
  local pick, search = require("mini.pick"), require("namefirst").searcher(options)
  local function match(_, _, query)
    local tick = pick.get_querytick()
    search(table.concat(query), function(answer)
      if tick == pick.get_querytick() then
        pick.set_picker_items(vim.tbl_map(function(entry)
          return vim.tbl_extend("force", entry, { path = entry.file })
        end, answer.entries), { do_match = false })
      end
    end)
  end
  return pick.start({ source = { name = "Files", items = {}, match = match, show = show } })
end
