-- Tells the server which files the user goes to. A buffer that a plugin only loads is no visit.
local guest = require("namefirst.guest")
local options = require("namefirst.options")
local paths = require("namefirst.paths")
local server = require("namefirst.server")

local api = vim.api
local M = {}

--- Buffers in the order in which they were entered.
local unsent = {}
local last_path

local function record(root, path)
  if path ~= last_path and vim.tbl_contains(server.roots(), root) then
    last_path = path
    server.execute(root, "visit", { uri = vim.uri_from_fname(path) }, function() end)
  end
end

local function send(buffer)
  local path = api.nvim_buf_is_valid(buffer) and paths.of_buffer(buffer)
  if not path then
    return
  end
  if options.current.attach and api.nvim_buf_is_loaded(buffer) then
    server.attach(buffer)
  end
  record(paths.search_root(buffer), path)
end

local function flush()
  while #unsent > 0 do
    send(table.remove(unsent, 1))
  end
end

--- Sends the visits that are due, and last that of the current file.
function M.catch_up()
  table.insert(unsent, api.nvim_get_current_buf())
  flush()
end

--- For what a command has just opened. It counts once, whether or not buffers are tracked.
function M.opened(root, uri)
  flush()
  record(root, vim.uri_to_fname(uri))
end

local function note(buffer)
  if api.nvim_buf_is_valid(buffer) and paths.of_buffer(buffer) then
    guest.offer_completion(buffer)
    if options.current.attach then
      table.insert(unsent, buffer)
      vim.schedule(flush) -- The file is drawn first.
    end
  end
end

function M.track()
  local group = api.nvim_create_augroup("namefirst", {})
  api.nvim_create_autocmd("BufEnter", {
    group = group,
    callback = function(event)
      if vim.fn.win_gettype() ~= "autocmd" then
        note(event.buf)
      end
    end,
  })
  -- A new buffer has a file from then on. With :wall, it may be one in another window.
  api.nvim_create_autocmd("BufWritePost", {
    group = group,
    callback = vim.schedule_wrap(function()
      note(api.nvim_get_current_buf())
    end),
  })
  -- A plugin manager may load us late.
  note(vim.fn.bufnr("#"))
  note(api.nvim_get_current_buf())
end

return M
