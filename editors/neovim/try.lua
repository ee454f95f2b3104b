-- Uses the server in a real Neovim: nvim --clean --headless -l editors/neovim/try.lua
dofile(vim.fs.joinpath(vim.fs.dirname(arg[0]), "measurand.lua"))
vim.cmd("filetype on")
vim.cmd.edit(vim.fs.joinpath(vim.fs.dirname(vim.fn.tempname()), "flight.py"))
vim.api.nvim_buf_set_lines(0, 0, -1, true, {
  "from measurand.aliases import Feet, Meters, Seconds",
  "def clearance(altitude: Feet, terrain: Meters, time: Seconds) -> Feet:",
  "    speed = terrain / time",
  '    print("é😀"); return altitude - terrain',
})

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 50), "never saw " .. what)
  print("saw " .. what .. "\n")
end

local function line()
  return vim.api.nvim_buf_get_lines(0, 3, 4, true)[1]
end

wait_for("mypy's diagnostic, on the right characters", function()
  local found = vim.diagnostic.get(0)[1]
  return found
    and found.message:find("convert%(value")
    and line():sub(found.col + 1, found.end_col) == "altitude - terrain"
end)

wait_for("an inlay hint", function()
  local found = vim.lsp.inlay_hint.get({ bufnr = 0 })[1]
  return found and found.inlay_hint.label == ": m/s"
end)

vim.api.nvim_win_set_cursor(0, { 3, 5 })
vim.lsp.buf.hover()
wait_for("a hover", function()
  local window = vim.b.lsp_floating_preview
  local text = window and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
  return text and table.concat(text):find("Speed")
end)

vim.api.nvim_win_set_cursor(0, { 4, 0 })
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.isPreferred
  end,
})
wait_for("the fix applied, and the diagnostic gone", function()
  return vim.fn.search('altitude - convert(terrain, "m", "ft")', "nw") > 0 and #vim.diagnostic.get(0) == 0
end)
