" Settings for Toil buffers: comments, the formatter's indentation, and `:make` for `toil check`.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:---,:-- commentstring=--\ %s
setlocal expandtab shiftwidth=2 softtabstop=2
setlocal makeprg=toil\ check
setlocal errorformat=%f:%l:%c:\ %trror:\ %m,%f:%l:%c:\ %tarning:\ %m

let b:undo_ftplugin = 'setlocal comments< commentstring< expandtab< shiftwidth< softtabstop<'
      \ . ' makeprg< errorformat<'
