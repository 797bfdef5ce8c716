// A squelching bass line whose filter opens and closes over half a minute, above a steady kick.
t=euclid(11,16);saw(seq([55,55,110,65,55,98,82],t).lag(.07)).ladder(150+perc(t,.6)*4**sine(.03)*900,.85).drive(9).duck()*.4+kick()*.7
