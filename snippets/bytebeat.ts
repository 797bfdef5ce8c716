// Integer arithmetic on a counter, played as eight-bit sound.
t=time*8e3;(((t*(t>>11&t>>13&7|2)&t>>5|t*[3,4]&t>>8)&255)/255).dc().lpf(5e3)*.35
