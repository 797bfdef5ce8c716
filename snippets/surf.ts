// Waves break on shingle, left and right, with a far foghorn.
w=phasor([.09,.11],.5).lag(4)**3;dup(2,pink).lpf(300+w*6e3)*(.2+w)+(growl(87,.8)*adsr(time%17>14,.6,1,1,2)).reverb(7,.8)*.1
