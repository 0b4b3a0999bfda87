-- How an entry looks, in any picker: its git mark, its icon, its label and its detail.
local compat = require("namefirst.compat")
local options = require("namefirst.options")

local M = {}

local MARKS = {
  modified = { "M", "NamefirstModified" },
  added = { "A", "NamefirstAdded" },
  untracked = { "?", "NamefirstUntracked" },
  conflicted = { "U", "NamefirstConflicted" },
  ignored = { "!", "NamefirstIgnored" },
}

function M.define_highlights()
  vim.cmd([[
    highlight default NamefirstLabel cterm=bold gui=bold
    highlight default link NamefirstDetail Comment
    highlight default link NamefirstSeparator Comment
    highlight default link NamefirstMatch Special
    highlight default link NamefirstModified DiagnosticWarn
    highlight default link NamefirstAdded String
    highlight default link NamefirstUntracked DiagnosticInfo
    highlight default link NamefirstConflicted DiagnosticError
    highlight default link NamefirstIgnored Comment
  ]])
end

--- A function from an entry to its icon and that icon's highlight group, if a plugin has icons.
function M.icons()
  if not options.current.icons then
    return nil
  elseif _G.MiniIcons then
    return function(entry)
      return _G.MiniIcons.get(entry.kind, entry.path)
    end
  end
  local present, devicons = pcall(require, "nvim-web-devicons")
  return present
    and function(entry)
      if entry.kind == "directory" then
        return "\u{f07b}", "Directory"
      end
      return devicons.get_icon(entry.path:match("[^/]*$"), nil, { default = true })
    end
end

--- A buffer's line cannot hold a line feed. Its symbol is one UTF-16 unit too, so spans hold.
function M.one_line(text)
  return (text:gsub("\n", "␊"))
end

--- The entry's text, and its highlights as { from, to, group } in bytes. A later one lies on top.
function M.render(entry, icon_of)
  local line, highlights = "", {}
  local function add(text, group, separators, matches)
    text = M.one_line(text)
    local function highlight(from, to, name)
      from, to = compat.byte_index(text, "utf-16", from), compat.byte_index(text, "utf-16", to)
      if name and from < to then
        table.insert(highlights, { #line + from, #line + to, name })
      end
    end
    local start = 0
    for _, span in ipairs(separators or {}) do
      highlight(start, span[1], group)
      highlight(span[1], span[2], "NamefirstSeparator")
      start = span[2]
    end
    highlight(start, #text, group)
    for _, span in ipairs(matches or {}) do
      highlight(span[1], span[2], "NamefirstMatch")
    end
    line = line .. text
  end

  add(unpack(MARKS[entry.ignored and "ignored" or entry.git] or { " " }))
  add(" ")
  if icon_of then
    local icon, group = icon_of(entry)
    add(icon .. " ", group)
  end
  add(entry.label, "NamefirstLabel", entry.labelSeparators, entry.labelMatches)
  if entry.detail ~= "" then
    add("  ")
    add(entry.detail, "NamefirstDetail", entry.detailSeparators, entry.detailMatches)
  end
  return line, highlights
end

return M
