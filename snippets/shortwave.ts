// Morse, whistles and static drift across a radio dial.
(sine(700+drift(.1)*90)*(jump(14)*(wander(.4)>-.3)>0).lag(.01)+sine(5**wander([.2,.3])*900)*.2+pink()*wander(.5)+dust(20)*3).bpf(900,1)*.3
