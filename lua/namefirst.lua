-- Neovim's plugin managers put only a repository's top on the runtime path. This adds the plugin.
local checkout = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
local plugin = checkout .. "/client-examples/neovim"

vim.opt.runtimepath:append(plugin)
dofile(plugin .. "/plugin/namefirst.lua")
return dofile(plugin .. "/lua/namefirst/init.lua")
