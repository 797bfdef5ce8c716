// Fifty partials pull together into one tone and fall apart again (after Nolan Lem and Yann Orlarey).
sin(3*kuramoto(gauss(dup(50,110),4),8-8*cos(time/4))).splay().reverb()*.1
