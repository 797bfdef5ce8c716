// Gusts of wind shake five tuned metal tubes.
f=scale([0,1,2,3,4],'d5 hirajoshi');d=dust(dup(5,5**wander(.2)/2));(d.ring(f,5)+d.ring(f*2.76,2)/2+d.ring(f*5.4)/5).splay().reverb()*.3
