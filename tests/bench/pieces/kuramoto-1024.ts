mean(kuramoto(dup(1024,i=>200+i/32),20))
