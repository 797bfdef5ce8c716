mean(kuramoto(dup(64,i=>200+i*.5),20))
