-- Attaches `toil lsp` to a Toil buffer in Neovim. `vim.g.toil_lsp = false` turns this off.
if vim.g.toil_lsp == false or vim.g.toil_lsp == 0 or vim.fn.executable('toil') == 0 then
  return
end

-- One server serves every package, since it finds each file's own.
local config = { name = 'toil', cmd = { 'toil', 'lsp' } }

if vim.lsp.start then
  vim.lsp.start(config, {
    reuse_client = function(client)
      return client.name == config.name
    end,
  })
  return
end

-- Before Neovim 0.8 all of this is done by hand.
local client = vim.g.toil_client and vim.lsp.get_client_by_id(vim.g.toil_client)
if not client then
  vim.g.toil_client = vim.lsp.start_client(config)
end
vim.lsp.buf_attach_client(0, vim.g.toil_client)
vim.bo.omnifunc = 'v:lua.vim.lsp.omnifunc'
vim.bo.tagfunc = 'v:lua.vim.lsp.tagfunc'
