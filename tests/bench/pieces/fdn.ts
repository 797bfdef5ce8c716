fb(y=>tanh(hadamard(y)*1.2+dirac()).lpf(dup(16,i=>3000+i*100),.7).dc().delay(dup(16,i=>(401+i*173)/sr))).sum()
