-- Changes the text of files, open or not, through buffers, which keep encodings and line ends.
local buffers = require("namefirst.buffers")
local compat = require("namefirst.compat")
local paths = require("namefirst.paths")

local api = vim.api
local M = {}

local function lines_of(buffer)
  return api.nvim_buf_get_lines(buffer, 0, -1, true)
end

function M.read(path)
  return buffers.borrow(path, lines_of)
end

--- The project's buffers that differ from their files, as the server takes them.
function M.unsaved(root)
  vim.cmd("checktime")
  local texts = {}
  for _, buffer in ipairs(api.nvim_list_bufs()) do
    if vim.bo[buffer].modified and paths.below(root, paths.of_buffer(buffer) or "") then
      local text = table.concat(lines_of(buffer), "\n") .. "\n"
      table.insert(texts, { uri = vim.uri_from_bufnr(buffer), text = text })
    end
  end
  return texts
end

local function precedes(a, b)
  return a.line < b.line or a.line == b.line and a.character < b.character
end

local function collide(a, b)
  return precedes(a.start, b["end"]) and precedes(b.start, a["end"]) or vim.deep_equal(a, b)
end

local function to_utf16(path, edits, encoding)
  local lines = M.read(path)
  local function convert(position)
    local line = lines[position.line + 1] or ""
    local before = line:sub(1, compat.byte_index(line, encoding, position.character))
    return { line = position.line, character = compat.length(before, "utf-16") }
  end
  return vim.tbl_map(function(edit)
    local range = { start = convert(edit.range.start), ["end"] = convert(edit.range["end"]) }
    return { range = range, newText = edit.newText }
  end, edits)
end

--- Adds a server's WorkspaceEdit to `by_path`, in UTF-16. Text that is taken already is left out.
function M.gather(by_path, workspace_edit, encoding)
  local by_uri = not workspace_edit.documentChanges and workspace_edit.changes or {}
  for _, change in ipairs(workspace_edit.documentChanges or {}) do
    local uri = change.textDocument and change.textDocument.uri
    if uri then
      by_uri[uri] = vim.list_extend(by_uri[uri] or {}, change.edits)
    end
  end
  for uri, edits in pairs(by_uri) do
    local path = vim.uri_to_fname(uri)
    local taken = vim.list_slice(by_path[path] or {})
    for _, edit in ipairs(encoding == "utf-16" and edits or to_utf16(path, edits, encoding)) do
      local rivals = vim.tbl_filter(function(other)
        return collide(edit.range, other.range)
      end, taken)
      if #rivals == 0 then
        by_path[path] = vim.list_extend(by_path[path] or {}, { edit })
      end
    end
  end
end

--- Returns the reason if it fails.
local function save(buffer)
  local fixes, problem = vim.bo[buffer].fixendofline, nil
  vim.bo[buffer].fixendofline = false
  api.nvim_buf_call(buffer, function()
    problem = select(2, pcall(vim.cmd, "silent update"))
  end)
  vim.bo[buffer].fixendofline = fixes
  return vim.bo[buffer].modified and (problem or "it was not written") or nil
end

--- Runs `alter` on the file's buffer, and saves that unless it held unsaved changes of the user's.
--- Returns { before, after, problem }: its lines, and what went wrong if anything did.
local function change(path, alter)
  return buffers.borrow(path, function(buffer)
    local before, was_saved = lines_of(buffer), not vim.bo[buffer].modified
    api.nvim_buf_call(buffer, function()
      vim.cmd("let &l:undolevels = &l:undolevels") -- A step of its own for `u`.
    end)
    local altered, problem = pcall(alter, buffer)
    local after = lines_of(buffer)
    if altered then
      problem = was_saved and save(buffer) or nil
    end
    return { before = before, after = after, problem = problem }
  end)
end

function M.apply(path, edits)
  return change(path, function(buffer)
    vim.lsp.util.apply_text_edits(edits, buffer, "utf-16")
  end)
end

--- Takes back what `apply` returned. Lines that stay keep their marks.
function M.revert(path, applied)
  return change(path, function(buffer)
    if #applied.before ~= #applied.after then
      return api.nvim_buf_set_lines(buffer, 0, -1, true, applied.before)
    end
    for row, line in ipairs(applied.before) do
      if line ~= applied.after[row] then
        api.nvim_buf_set_lines(buffer, row - 1, row, true, { line })
      end
    end
  end)
end

return M
