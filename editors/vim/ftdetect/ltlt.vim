autocmd BufRead,BufNewFile *.ltlt setfiletype ltlt
