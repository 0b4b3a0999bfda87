-- Neovim treats every server as the language's own. This keeps ours from taking that place.
local compat = require("namefirst.compat")
local options = require("namefirst.options")

local M = {}

local COMPLETION = "v:lua.require'namefirst'.omnifunc"

--- What we answer only where no other server does, and the capability that declares each.
local YIELDED = {
  ["textDocument/definition"] = "definitionProvider",
  ["textDocument/hover"] = "hoverProvider",
  ["textDocument/references"] = "referencesProvider",
}

--- The clients of `buffer`, other than ours, that answer `method`.
local function rivals(buffer, method)
  return vim.tbl_filter(function(client)
    return client.name ~= "namefirst" and compat.call(client, "supports_method", method)
  end, compat.clients(buffer))
end

local function is_something(result)
  return type(result) == "table" and next(result) ~= nil
end

--- Calls back with whether another server has an answer to a request about a position.
local function ask_rivals(method, params, callback)
  local buffer = vim.uri_to_bufnr(params.textDocument.uri)
  local row = params.position.line
  local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ""
  local before = line:sub(1, compat.byte_index(line, "utf-16", params.position.character))
  local waiting = rivals(buffer, method)
  local function ask_next(_, result)
    local client = not is_something(result) and table.remove(waiting)
    if not client then
      return callback(is_something(result))
    end
    local position = { line = row, character = compat.length(before, client.offset_encoding) }
    local theirs = vim.tbl_extend("force", params, { position = position })
    if not compat.call(client, "request", method, theirs, ask_next, buffer) then
      ask_next()
    end
  end
  ask_next()
end

--- Neovim adds up the servers' answers, so an import would have two definitions.
local function yield_to_rivals(client)
  local request = client.rpc.request
  function client.rpc.request(method, params, callback, ...)
    local function unless_answered(failure, result, id)
      if not YIELDED[method] or not is_something(result) then
        return callback(failure, result, id)
      end
      ask_rivals(method, params, function(answered)
        callback(nil, not answered and result or nil, id)
      end)
    end
    return request(method, params, unless_answered, ...)
  end
end

--- On attach, Neovim and users' own hooks hand out K, gd, 'tagfunc' and 'omnifunc' by what a server
--- can do. Undoing that afterwards would mark the options as the user's, and the language's server
--- would never get them. So the capabilities are out of sight meanwhile.
local function attach_unnoticed(client)
  local hides_completion = false
  compat.wrap(client, compat.attach_method(client), function(attach)
    local capabilities, hidden = client.server_capabilities, {}
    for _, name in pairs(YIELDED) do
      hidden[name], capabilities[name] = capabilities[name], nil
    end
    hides_completion = true
    local attached, problem = pcall(attach)
    hides_completion = false
    for name, value in pairs(hidden) do
      capabilities[name] = value
    end
    assert(attached, problem)
  end)
  compat.wrap(client, "supports_method", function(supports, method)
    -- The first to ask is Neovim, for 'omnifunc'. A hook that enables completion gets the truth.
    if method == "textDocument/completion" and hides_completion then
      hides_completion = false
      return false
    end
    return supports()
  end)
end

--- :tag asks every server for its symbols, and ours are files.
local function keep_files_out_of_symbols(client)
  compat.wrap(client, "supports_method", function(supports, method)
    if method == "workspace/symbol" and not options.claims("tagfunc") then
      return vim.bo.tagfunc == "" and #rivals(0, method) == 0 and supports()
    end
    return supports()
  end)
end

function M.on_init(client)
  compat.yield_omnifunc(client)
  yield_to_rivals(client)
  attach_unnoticed(client)
  keep_files_out_of_symbols(client)
end

--- Handlers that do not say "nothing found" where another server has the word.
function M.handlers()
  return compat.quiet_handlers(vim.tbl_keys(YIELDED), function(buffer, method)
    return #rivals(buffer, method) > 0
  end)
end

--- Sets 'completefunc', unless it is taken.
function M.offer_completion(buffer)
  if vim.bo[buffer].completefunc == "" then
    vim.bo[buffer].completefunc = COMPLETION
  end
end

function M.on_attach(_, buffer)
  M.offer_completion(buffer)
  if options.claims("omnifunc") then
    vim.bo[buffer].omnifunc = COMPLETION
  end
  if options.claims("tagfunc") then
    vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  end
  if options.claims("K") then
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = buffer, desc = "Hover" })
  end
end

return M
