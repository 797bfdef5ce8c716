// A chord of octaves that falls for ever (after Roger Shepard and Jean-Claude Risset).
dup(18,i=>(p=phasor(-1/90,i/9+(i>8)*.065),sine(25*512**p)*sin(PI*p)**4)).splay().chorus(.2)*.3
