-- Read by vim.lsp.enable("namefirst"), which then shares each project's client with the picker.
local server = require("namefirst.server")

require("namefirst.visits").track()

return vim.tbl_extend("error", server.default_config(), {
  root_dir = function(buffer, on_root)
    local root = server.attach(buffer)
    if root then
      on_root(root)
    end
  end,
})
