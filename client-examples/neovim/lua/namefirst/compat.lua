-- The plugin is written for Neovim 0.11. What older versions need is here, and nowhere else.
local M = {}

local function has(version)
  return vim.fn.has("nvim-" .. version) == 1
end

M.uv = vim.uv or vim.loop

--- vim.health, with the names that it has had since 0.10.
function M.health()
  local health = vim.health or require("health")
  return setmetatable({}, {
    __index = function(_, name)
      return health[name] or health["report_" .. name]
    end,
  })
end

--- A client's configuration, with what the user gave to vim.lsp.config.
function M.lsp_config(name)
  return has("0.11") and vim.lsp.config[name]
end

--- The id of a client for `config`. Attaches no buffer.
function M.start_client(config, on_exit)
  local command = config.cmd
  if has("0.10") then
    -- Neovim is told of a clean exit, or it would add a message of its own to that of `on_exit`.
    function config.cmd(dispatchers)
      local function exited(code, signal)
        dispatchers.on_exit(0, 0)
        on_exit(code, signal)
      end
      return vim.lsp.rpc.start(command, vim.tbl_extend("force", dispatchers, { on_exit = exited }))
    end
  else
    config.on_exit = on_exit
  end
  if has("0.11") then
    return vim.lsp.start(config, { attach = false })
  end
  return vim.lsp.start_client(config)
end

--- Before 0.10 the stock omnifunc starts over with each server's answer, and drops what was typed
--- since. So `client` stays out of it.
function M.yield_omnifunc(client)
  if not has("0.8") then
    client.resolved_capabilities.completion = false
  elseif not has("0.10") then
    client.server_capabilities.completionProvider = nil
  end
end

--- client:method(...)
function M.call(client, method, ...)
  if has("0.11") then
    return client[method](client, ...)
  end
  return client[method](...)
end

--- Puts `wrapper` in place of a method of `client`. It gets the original call, and the argument.
function M.wrap(client, method, wrapper)
  local original = client[method]
  client[method] = function(first, second, third)
    return wrapper(function()
      return original(first, second, third)
    end, first == client and second or first)
  end
end

function M.attach_method(client)
  return client.on_attach and "on_attach" or "_on_attach"
end

--- A client's callback, followed by the user's: a function or, from 0.11, a list of them.
function M.chain(ours, theirs)
  return has("0.11") and vim.list_extend({ ours }, type(theirs) == "table" and theirs or { theirs })
    or ours
end

--- The initialized clients, of `buffer` or else of all buffers.
function M.clients(buffer)
  if has("0.10") then
    return vim.lsp.get_clients({ bufnr = buffer })
  end
  return vim.tbl_values(buffer and vim.lsp.buf_get_clients(buffer) or vim.lsp.get_active_clients())
end

--- Before 0.11, each server's empty answer gets a message of its own. These handlers drop ours
--- where `is_needless(buffer, method)`.
function M.quiet_handlers(methods, is_needless)
  local handlers = {}
  for _, method in ipairs(has("0.11") and {} or methods) do
    handlers[method] = function(failure, result, context, config)
      if (result and next(result)) or not is_needless(context.bufnr, method) then
        return vim.lsp.handlers[method](failure, result, context, config)
      end
    end
  end
  return handlers
end

--- The bytes that the first `units` units of `text` take, or all of them.
function M.byte_index(text, encoding, units)
  if has("0.11") then
    return vim.str_byteindex(text, encoding, units, false)
  elseif encoding == "utf-8" then
    return math.min(units, #text)
  end
  local inside, index = pcall(vim.str_byteindex, text, units, encoding == "utf-16")
  return inside and index or #text
end

--- The units that `text` takes.
function M.length(text, encoding)
  if has("0.11") then
    return vim.str_utfindex(text, encoding)
  end
  local characters, units = vim.str_utfindex(text)
  return encoding == "utf-8" and #text or encoding == "utf-32" and characters or units
end

--- Closes `buffer` in its language servers, and returns a function that opens it in them again.
function M.suspend_clients(buffer)
  local modern = has("0.10")
  local clients = M.clients(buffer)
  for _, client in pairs(clients) do
    if modern then
      vim.lsp.buf_detach_client(buffer, client.id)
    else -- After a detach and an attach, these versions send each change twice.
      local document = { uri = vim.uri_from_bufnr(buffer) }
      client.notify("textDocument/didClose", { textDocument = document })
    end
  end
  return function()
    for _, client in pairs(clients) do
      if modern then
        vim.lsp.buf_attach_client(buffer, client.id)
      else
        client._on_attach(buffer)
      end
    end
  end
end

--- The file type of `buffer` if it were called `name`. Starts no file type plugin.
function M.filetype(buffer, name)
  if has("0.8") then
    return vim.filetype.match({ buf = buffer, filename = name })
  end
  local ignored = vim.o.eventignore
  vim.o.eventignore = "FileType"
  vim.bo[buffer].filetype = ""
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("silent! doautocmd <nomodeline> filetypedetect BufRead " .. name:gsub("[^%w.-]", "_"))
  end)
  vim.o.eventignore = ignored
  return vim.bo[buffer].filetype
end

return M
