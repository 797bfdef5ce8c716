// Three strings in a ring: each plucks when it hears the one before, on a note chosen by its own brightness.
fb(y=>pluck(scale(bright(y,2)/37%9+[-5,0,3]),onset(y.topology(2),9,.9).delay([.3,.45,.75])+dust(.2)+dirac(),4,.2)*.4).reverb(3)
