--- Shows a message, as an error unless `level` says otherwise.
return function(message, level)
  -- Later, because within an autocommand an error gets a heading and asks for Enter.
  local show = vim.schedule_wrap(function()
    vim.cmd("redraw") -- Or the message lands below an earlier one and asks for Enter.
    vim.notify("namefirst: " .. message, level or vim.log.levels.ERROR)
  end)
  if vim.bo.filetype ~= "namefirst" then
    return show()
  end
  -- The picker would hide the message. An error closes it, and all else waits.
  vim.api.nvim_create_autocmd("BufWipeout", { buffer = 0, callback = show })
  if not level then
    vim.cmd("stopinsert")
  end
end
