-- One language server for each project, started on first use and again after a crash.
local build = require("namefirst.build")
local compat = require("namefirst.compat")
local guest = require("namefirst.guest")
local options = require("namefirst.options")
local paths = require("namefirst.paths")
local report = require("namefirst.report")

local M = {}

local PATIENCE_MS = 600000 -- CTRL-C ends a wait sooner.
local PATIENCE_AFTER_CANCEL_MS = 1000
local CANCELLED = { message = "cancelled" }
local MOST_SERVERS = 4 -- Going to definitions passes through many libraries, each a project.
local LARGEST_ATTACHED = 2 * 1024 * 1024 -- Sending a log or a dump would stall the editor.

--- By root: { id, used_at, unsent = what waits for `initialize`, unanswered = a set of callbacks }
local running = {}
--- Opening a file starts no server that has failed, or each file would repeat the message.
local failed = false
local build_was_checked = false

function M.roots()
  return vim.tbl_keys(running)
end

--- What lsp/namefirst.lua gives to vim.lsp.config.
function M.default_config()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  -- Plugins count columns for all of a buffer's servers as its first one does, and most use this.
  capabilities.general = { positionEncodings = { "utf-16" } }
  return {
    name = "namefirst",
    cmd = options.current.cmd or build.command(),
    settings = { namefirst = options.current.settings },
    capabilities = capabilities,
    handlers = guest.handlers(),
  }
end

function M.config()
  return compat.lsp_config("namefirst") or M.default_config()
end

local function client_of(root)
  return running[root] and vim.lsp.get_client_by_id(running[root].id)
end

local function on_exit(state, code, signal)
  for callback in pairs(state.unanswered) do
    callback(nil)
  end
  local is_abnormal = code ~= 0 or (signal ~= 0 and signal ~= compat.uv.constants.SIGTERM)
  if is_abnormal and not state.is_stopped then
    failed = true
    -- Once more round the loop, to replace an old Neovim's own line about an exit code.
    vim.defer_fn(function()
      report("the server crashed. Try again, or see :checkhealth namefirst")
    end, 0)
  end
end

local function stop(root)
  running[root].is_stopped = true
  if client_of(root) then
    compat.call(client_of(root), "stop")
  end
  running[root] = nil
end

--- Stops the server that has been unused for longest, but none whose project is on the screen.
local function make_room()
  local idle = vim.tbl_extend("keep", running, {})
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    idle[paths.search_root(vim.api.nvim_win_get_buf(window))] = nil
  end
  local roots = vim.tbl_keys(idle)
  table.sort(roots, function(a, b)
    return idle[a].used_at < idle[b].used_at
  end)
  return roots[1] and stop(roots[1])
end

local function launch(root, config)
  if #M.roots() >= MOST_SERVERS then
    make_room()
  end
  local state = { used_at = compat.uv.hrtime(), unsent = {}, unanswered = {} }
  local own = {
    root_dir = root,
    -- visits.lua knows better than `didOpen` where the user has been.
    init_options = vim.tbl_deep_extend("keep", config.settings, {
      namefirst = { visitOnOpen = not options.current.attach },
    }),
    on_init = function(client)
      guest.on_init(client)
      state.id, running[root] = client.id, running[root] or state -- For :lsp restart.
      vim.tbl_map(vim.schedule, state.unsent)
      state.unsent = {}
    end,
    on_attach = compat.chain(guest.on_attach, config.on_attach),
  }
  state.id = compat.start_client(
    vim.tbl_extend("force", config, own),
    vim.schedule_wrap(function(code, signal)
      running[root] = running[root] ~= state and running[root] or nil
      on_exit(state, code, signal)
    end)
  )
  return state.id and state
end

--- Builds the checkout's server, and puts it in place of those that run.
function M.build()
  build_was_checked = true
  build.run(function(built)
    failed = not built
    if built then
      vim.tbl_map(stop, M.roots())
      if options.current.attach then
        M.attach(vim.api.nvim_get_current_buf())
      end
    end
  end)
end

--- Whether the checkout has a server to run. Notices a build that is missing or outdated.
local function is_built()
  local function mend(fault)
    if options.current.build then
      return M.build()
    end
    report(("the server is %s. Run :NamefirstBuild"):format(fault), vim.log.levels.WARN)
  end
  if build.is_missing() then
    return not build.is_running() and mend("not built")
  elseif not build_was_checked then
    build_was_checked = true
    build.check(function(is_current)
      return is_current or mend("outdated")
    end)
  end
  return true
end

--- The client for `root`, which may still be starting. Says why when there is none.
function M.start(root)
  if client_of(root) then
    return client_of(root)
  end
  local config = M.config()
  failed = true
  local can_run = vim.fn.executable(config.cmd[1]) == 1
  if can_run and build.makes(config.cmd) and not is_built() then
    return
  end
  running[root] = can_run and launch(root, config) or nil
  if not running[root] then
    return report(("cannot run `%s`. See :checkhealth namefirst"):format(config.cmd[1]))
  end
  failed = false
  local path = paths.of_buffer(0)
  if options.current.attach and path and paths.project_root(path) == root then
    M.attach(vim.api.nvim_get_current_buf())
  end
  return client_of(root)
end

--- Gives a buffer to the server of its project, if it is in one, and returns that project.
function M.attach(buffer)
  local path = paths.of_buffer(buffer)
  local root = path and paths.project_root(path)
  local client = root and (client_of(root) or not failed and M.start(root))
  local size = vim.api.nvim_buf_get_offset(buffer, vim.api.nvim_buf_line_count(buffer))
  if client and size <= LARGEST_ATTACHED then
    vim.lsp.buf_attach_client(buffer, client.id)
    return root
  end
end

local function refusal_of(failure, root)
  local data = type(failure.data) == "table" and failure.data or {}
  local message = data.reason == "exists"
    and paths.relative(root, vim.uri_to_fname(data.uri)) .. " already exists"
  return { reason = data.reason, message = message or failure.message }
end

--- Runs `namefirst.NAME`. `callback` gets the result, or nil and a refusal, { reason, message }.
--- With neither, the server is gone and the user has been told. May return a function that cancels.
function M.execute(root, name, argument, callback)
  local client = M.start(root)
  if not client and build.is_running() then
    return build.run(function(built)
      if built then
        return M.execute(root, name, argument, callback)
      end
      callback(nil)
    end)
  elseif not client then
    return callback(nil)
  end
  local state = running[root]
  state.used_at = compat.uv.hrtime()
  local function settle(result, refusal)
    if state.unanswered[settle] then
      state.unanswered[settle] = nil
      callback(result, refusal)
    end
  end
  local function on_reply(failure, result)
    if failure then
      return settle(nil, refusal_of(failure, root))
    end
    settle(result or {})
  end
  local params, id = { command = "namefirst." .. name, arguments = { argument } }, nil
  local function send()
    if state.unanswered[settle] then
      id = select(2, compat.call(client, "request", "workspace/executeCommand", params, on_reply))
    end
  end
  state.unanswered[settle] = true
  if client.initialized and #state.unsent == 0 then
    send()
  else
    table.insert(state.unsent, send)
  end
  return function()
    if id then
      compat.call(client, "cancel_request", id)
    else
      settle(nil, CANCELLED)
    end
  end
end

--- As `execute`, but shows a refusal and calls `on_success` only with a result.
function M.run(root, name, argument, on_success)
  M.execute(root, name, argument, function(result, refusal)
    if refusal then
      report(refusal.message)
    elseif result and on_success then
      on_success(result)
    end
  end)
end

--- As `execute`, but returns the outcome. Keys that are typed meanwhile wait their turn.
function M.await(root, name, argument)
  local outcome
  local cancel = M.execute(root, name, argument, function(result, refusal)
    outcome = { result, refusal }
  end)
  local function is_settled()
    return outcome ~= nil
  end
  if not vim.wait(PATIENCE_MS, is_settled, 1) and cancel then
    cancel()
    vim.wait(PATIENCE_AFTER_CANCEL_MS, is_settled, 1) -- It may have been done all the same.
  end
  return unpack(outcome or { nil, CANCELLED }, 1, 2)
end

return M
