// Rain on a tin roof, with thunder far off.
dup(8,i=>dust(5**wander(.1)*9).ring(3**jump(40)*2500,.02)).splay()/2+(brown().lpf(160)*perc(impulse(.09),9,.5)*(2+drift(9))).reverb(5)/2
