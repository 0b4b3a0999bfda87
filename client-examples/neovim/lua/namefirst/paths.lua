local uv = require("namefirst.compat").uv

local M = {}

-- A marker of an earlier group wins, however far up: a monorepo is one project.
local ROOT_MARKERS = {
  { ".projectile", ".git", ".hg", ".jj", ".svn" },
  { "package.json", "Cargo.toml", "go.mod", "pyproject.toml", "pom.xml", "Gemfile" },
}

function M.parent(path)
  return vim.fn.fnamemodify(path, ":h")
end

--- What follows `directory` in `path`: "" for itself, "/b/c" below it, nil elsewhere.
function M.below(directory, path)
  local rest = path:sub(#directory + 1)
  return vim.startswith(path, directory) and (rest == "" or rest:find("^[/\\]")) and rest or nil
end

--- The path of a buffer's file. Help, terminals and `scheme://` buffers have none.
function M.of_buffer(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  if name ~= "" and vim.bo[buffer].buftype == "" and not name:find("^%a[%w+.-]+://") then
    return name
  end
end

--- The project that holds `path`. Only .projectile makes the home directory one: a repository
--- there is for dotfiles, and a manifest is a stray.
function M.project_root(path)
  local home = uv.fs_realpath(uv.os_homedir() or "")
  for _, markers in ipairs(ROOT_MARKERS) do
    local directory = path
    while directory ~= M.parent(directory) do
      local is_home = home and uv.fs_realpath(directory) == home
      for _, marker in ipairs(markers) do
        if (not is_home or marker == ".projectile") and uv.fs_stat(directory .. "/" .. marker) then
          return directory
        end
      end
      if is_home then
        break
      end
      directory = M.parent(directory)
    end
  end
end

--- Where a command searches: the buffer's project, else the working directory's, else that itself.
function M.search_root(buffer)
  local path, cwd = M.of_buffer(buffer), vim.fn.getcwd()
  return path and M.project_root(path) or M.project_root(cwd) or cwd
end

--- Where the user is: { root, file }, the latter if the current buffer has one.
function M.place()
  return { root = M.search_root(0), file = M.of_buffer(0) }
end

--- relative("/a/b", "/a/c/d.txt") is "../c/d.txt".
function M.relative(directory, path)
  local from = vim.split(directory, "[/\\]", { trimempty = true })
  local to = vim.split(path, "[/\\]", { trimempty = true })
  local shared = 0
  while from[shared + 1] and from[shared + 1] == to[shared + 1] do
    shared = shared + 1
  end
  return ("../"):rep(#from - shared) .. table.concat(to, "/", shared + 1)
end

--- A typed path, read as a query is: from `file` after `./` or `../`, otherwise from `root`.
function M.resolve(typed, root, file)
  if M.below(root, typed) then
    return vim.fn.simplify(typed)
  end
  local base = file and typed:find("^%.%.?/") and M.parent(file) or root
  return vim.fn.simplify(base .. "/" .. typed)
end

return M
