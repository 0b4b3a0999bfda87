local command = vim.api.nvim_create_user_command

command("NamefirstFind", function(call)
  require("namefirst").find({ query = call.args })
end, { nargs = "*", desc = "Find a file by its name" })

command("NamefirstFindDirectory", function(call)
  require("namefirst").find({ query = call.args, kind = "directory" })
end, { nargs = "*", desc = "Find a directory by its name" })

command("NamefirstInsertPath", function(call)
  require("namefirst").insert_path({ query = call.args, from_root = call.bang })
end, { nargs = "*", bang = true, desc = "Insert a file's path at the cursor" })

command("NamefirstRelated", function()
  require("namefirst").related()
end, { desc = "Go to this file's test, header or style sheet" })

command("NamefirstReferences", function()
  require("namefirst").references()
end, { desc = "List the places that name this file" })

command("NamefirstRename", function()
  require("namefirst").rename()
end, { desc = "Rename this file, and the paths to it" })

command("NamefirstUndoRename", function()
  require("namefirst").undo_rename()
end, { desc = "Take back the last rename" })

command("NamefirstResume", function()
  require("namefirst").resume()
end, { desc = "Open the last picker as it was left" })

command("NamefirstBuild", function()
  require("namefirst").build()
end, { desc = "Build the server in the plugin's checkout" })
