-- The server that is built in the plugin's own checkout.
local compat = require("namefirst.compat")
local report = require("namefirst.report")

local M = {}

local THIS_FILE = debug.getinfo(1, "S").source:sub(2)
local CHECKOUT = vim.fn.fnamemodify(vim.fn.resolve(THIS_FILE), ":p:h:h:h:h:h")
local SCRIPT = CHECKOUT .. "/scripts/build-server.js"
local BUNDLE = CHECKOUT .. "/dist/namefirst.cjs"

--- Those who wait for the build that is under way.
local waiting

--- The checkout's server, unless only one on the PATH is there.
function M.command()
  local installed = vim.fn.executable("namefirst") == 1 or not compat.uv.fs_stat(SCRIPT)
  return installed and not compat.uv.fs_stat(BUNDLE) and { "namefirst", "--stdio" }
    or { "node", BUNDLE, "--stdio" }
end

function M.makes(command)
  return vim.tbl_contains(command, BUNDLE)
end

function M.is_missing()
  return not compat.uv.fs_stat(BUNDLE)
end

function M.is_running()
  return waiting ~= nil
end

--- Calls back with whether the script succeeded, and with what it printed.
local function run_script(arguments, callback)
  if vim.fn.executable("node") == 0 then
    return callback(false, { "it needs Node 20.19 or later, and there is no `node` on the PATH" })
  end
  local output = {}
  local function collect(_, lines)
    vim.list_extend(output, lines)
  end
  vim.fn.jobstart(vim.list_extend({ "node", SCRIPT }, arguments), {
    cwd = CHECKOUT,
    stdin = "null",
    stdout_buffered = true,
    stderr_buffered = true,
    on_stdout = collect,
    on_stderr = collect,
    on_exit = function(_, code)
      callback(code == 0, output)
    end,
  })
end

--- Calls back with whether the build is of the checkout's present source.
function M.check(callback)
  run_script({ "--check" }, callback)
end

--- Builds, or joins the build that is under way, and calls back with whether it succeeded.
function M.run(callback)
  if waiting then
    return table.insert(waiting, callback)
  end
  waiting = { callback }
  report("building the server…", vim.log.levels.INFO)
  run_script({}, function(built, output)
    if built then
      report("the server is built", vim.log.levels.INFO)
    else
      report("the build failed: " .. vim.trim(table.concat(output, "\n")))
    end
    local callbacks = waiting
    waiting = nil
    for _, each in ipairs(callbacks) do
      each(built)
    end
  end)
end

return M
