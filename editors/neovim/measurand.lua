-- For Neovim 0.11 or later. Start it with the project's environment active.
vim.lsp.config("measurand", {
  cmd = { "measurand", "server" },
  filetypes = { "python" },
  root_markers = { "pyproject.toml", "setup.cfg", ".git" },
})
vim.lsp.enable("measurand")
vim.lsp.inlay_hint.enable()
