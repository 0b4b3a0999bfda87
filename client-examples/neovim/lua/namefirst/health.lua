local build = require("namefirst.build")
local compat = require("namefirst.compat")
local paths = require("namefirst.paths")
local server = require("namefirst.server")

local M = {}

local TIMEOUT_MS = 10000
local HOW_TO_INSTALL = {
  "Install Node 20.19 or later, and run :NamefirstBuild, or `npm install` in the checkout.",
  'Or name the server: require("namefirst").setup({ cmd = { "/path/to/namefirst", "--stdio" } })',
}

local function check_project(health, root)
  local status = server.await(root, "status", vim.empty_dict())
  if not status then
    local log = require("vim.lsp.log").get_filename()
    local advice = vim.list_extend({ "Read " .. log }, HOW_TO_INSTALL)
    return health.error("The server gives no answer for " .. root, advice)
  end
  for _, index in ipairs(status.roots) do
    local state = index.indexing and "still indexing" or "watcher: " .. index.watcher
    health.ok(("%s: %d files, %s"):format(vim.uri_to_fname(index.uri), index.files, state))
    for _, problem in ipairs(index.problems) do
      health.warn(problem)
    end
  end
end

local function check_build(health)
  local is_current
  build.check(function(answer)
    is_current = answer
  end)
  vim.wait(TIMEOUT_MS, function()
    return is_current ~= nil
  end)
  if is_current == false then
    health.warn("The server is older than the plugin", { "Run :NamefirstBuild" })
  end
end

function M.check()
  local health, command = compat.health(), server.config().cmd
  health.start("namefirst")
  if vim.fn.executable(command[1]) == 0 then
    return health.error(("Cannot run `%s`"):format(command[1]), HOW_TO_INSTALL)
  elseif build.makes(command) and build.is_missing() then
    return health.error("The server is not built", HOW_TO_INSTALL)
  elseif build.makes(command) then
    check_build(health)
  end
  health.ok("Server: " .. table.concat(command, " "))
  local roots = server.roots()
  for _, root in ipairs(#roots > 0 and roots or { paths.search_root(0) }) do
    check_project(health, root)
  end
end

return M
