// Thirty-two harmonics of one low note, each breathing at its own pace.
dup(32,i=>sine(55*(i+1)+wander(.2)*.4)*wander(.1+i/99).max(0)**3/(i+2)**.6).splay().reverb(6)*3
