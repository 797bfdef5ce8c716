// Two swarms of five improvise together, and follow whoever plays a MIDI keyboard (after Tim Blackwell and Michael Young).
m=improvise(keys())
note(m,m.gate,m.vel)
e=m.gate.adsr(.004,1.5,.3,.5)*m.vel.lag(.01)**.7
splay(sine(m,sine(m)*e*.4)*e).reverb()*.6
