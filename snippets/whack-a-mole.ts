// Two howling loops that keep finding their own loudest partial and cutting it out.
fb(y=>(y*1.6+pink()/99).delay([.05,.07]).notch(dominant(y,.2).absorb([3,5],4),1).bpf(700,.3).tame(1,2).tanh()).reverb(4)
