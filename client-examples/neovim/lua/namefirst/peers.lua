-- The other language servers' part in a rename. A `move` is { from, to, is_directory }.
local compat = require("namefirst.compat")
local edits = require("namefirst.edits")
local paths = require("namefirst.paths")

local M = {}

local PATIENCE_MS = 30000 -- A server may have to load its project first. CTRL-C ends the wait.

local function passes(filter, move, root)
  local pattern = filter.pattern
  local case = (pattern.options or {}).ignoreCase and [[\c]] or [[\C]]
  local glob = vim.regex(case .. vim.fn.glob2regpat(pattern.glob))
  local kind = move.is_directory and "folder" or "file"
  return (filter.scheme or "file") == "file"
    and (pattern.matches or kind) == kind
    and (glob:match_str(move.from) or glob:match_str(paths.relative(root, move.from))) ~= nil
end

--- Whether the move is in a client's workspace, and of a kind that it wants to hear of.
local function wants(client, operation, move)
  local filters =
    vim.tbl_get(client.server_capabilities, "workspace", "fileOperations", operation, "filters")
  for _, folder in ipairs(client.workspace_folders or {}) do
    local root = vim.uri_to_fname(folder.uri)
    for _, filter in ipairs(paths.below(root, move.from) and filters or {}) do
      if passes(filter, move, root) then
        return client.name ~= "namefirst"
      end
    end
  end
  return false
end

local function interested(operation, move)
  return vim.tbl_filter(function(client)
    return wants(client, operation, move)
  end, compat.clients())
end

local function params(move)
  local file = { oldUri = vim.uri_from_fname(move.from), newUri = vim.uri_from_fname(move.to) }
  return { files = { file } }
end

--- Their edits by path, and the names of those that gave no answer.
function M.ask(move)
  local by_path, silent = {}, {}
  for _, client in ipairs(interested("willRename", move)) do
    local method = "workspace/willRenameFiles"
    local reply = compat.call(client, "request_sync", method, params(move), PATIENCE_MS)
    if not reply or reply.err then
      table.insert(silent, client.name)
    elseif reply.result then
      edits.gather(by_path, reply.result, client.offset_encoding)
    end
  end
  return by_path, silent
end

function M.tell(move)
  for _, client in ipairs(interested("didRename", move)) do
    compat.call(client, "notify", "workspace/didRenameFiles", params(move))
  end
end

return M
