-- Create, rename, copy and delete. The server does the work and refuses what is unsafe.
-- `place` is { root, file }: the project, and the current file if there is one.
local buffers = require("namefirst.buffers")
local options = require("namefirst.options")
local paths = require("namefirst.paths")
local report = require("namefirst.report")
local server = require("namefirst.server")

local M = {}

function M.create(place, typed, kind)
  local uri = vim.uri_from_fname(paths.resolve(typed, place.root, place.file))
  kind = vim.endswith(typed, "/") and "directory" or kind
  server.run(place.root, "create", { uri = uri, kind = kind }, function(created)
    buffers.open(created.uri, "open")
  end)
end

--- Asks for a path from the root. One that ends in `/` means into that directory.
local function ask_destination(place, entry, verb, on_path)
  vim.ui.input({ prompt = verb .. " to: ", default = entry.path }, function(typed)
    if typed and typed ~= "" and typed ~= entry.path then
      local name = vim.endswith(typed, "/") and entry.path:match("[^/]*$") or ""
      on_path(paths.resolve(typed .. name, place.root))
    end
  end)
end

function M.rename(place, entry, on_done)
  ask_destination(place, entry, "Rename", function(to)
    local is_directory = entry.kind == "directory"
    local move = { root = place.root, from = entry.file, to = to, is_directory = is_directory }
    require("namefirst.rename").rename(move, on_done)
  end)
end

function M.copy(place, entry, on_done)
  ask_destination(place, entry, "Copy", function(to)
    local argument = { from = entry.uri, to = vim.uri_from_fname(to), recursive = true }
    server.run(place.root, "copy", argument, on_done)
  end)
end

local function delete(place, entry, trash, preamble, on_done)
  local recursive = entry.kind == "directory"
  local what = vim.fn.strtrans(entry.path) .. (recursive and " and all that is in it" or "")
  local question = trash and "Move %s to the trash?" or "Delete %s? This is final."
  if vim.fn.confirm(preamble .. question:format(what), "&Yes\n&No", 2) ~= 1 then
    return on_done()
  end
  local argument = { uri = entry.uri, recursive = recursive, trash = trash }
  server.execute(place.root, "delete", argument, function(deleted, refusal)
    if deleted then
      buffers.forget(entry.file)
      on_done()
    elseif refusal and refusal.reason == "noTrash" then
      delete(place, entry, false, "There is no trash here. ", on_done)
    elseif refusal then
      report(refusal.message)
    end
  end)
end

function M.delete(place, entry, on_done)
  delete(place, entry, options.current.trash, "", on_done)
end

return M
