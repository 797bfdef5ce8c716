// A minor chord is thrown into a tape echo over a deep bass.
kick()*.6+sine(49)*perc(euclid(3,8,2,1),.9,.02)/6+(saw(chord('g m7')).splay()*perc(euclid(3,16,4,6))).lpf(3**sine(.05)*900,3).echo()/3
