" Recognises Toil's sources.
autocmd BufNewFile,BufRead *.toil,*.toili setfiletype toil
