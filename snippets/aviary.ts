// Six birds, each with a trill of its own, call across a clearing.
dup(6,i=>sine(rand(2e3,4e3)*(1+jump(3)*.2+phasor(rand(-19,19))*.3))*(wander(.7)-.3).max(0)*sine(rand(3,9)).max(0)).splay().reverb(2)
