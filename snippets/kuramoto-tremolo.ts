// Slow oscillators swell a stack of fifths, in and out of step as their coupling rises and falls (after Sten Nygren).
k=kuramoto(gauss(dup(9,1),.3),.7-.7*cos(time/6));(dup(9,i=>sine(82*1.5**i)/(i+2))*(k+1)**2).splay().reverb()*.3
