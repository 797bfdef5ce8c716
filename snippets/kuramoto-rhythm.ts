// Twelve players, each with its own note, length and tempo, find a common beat and lose it (after Nolan Lem and Yann Orlarey).
i=dup(12,i=>i);k=kuramoto(gauss(i*0+1.5,.2),.4-.4*cos(time/7));(sine(scale(i+2))*k.trig.perc(4/(i+2),.005)).splay().reverb()*.5
