mean(dup(256,i=>sine(100+i*7.3)))
