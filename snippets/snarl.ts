// Two feedback sines bend each other until they break into noise, and recover.
fb(y=>growl([55,82.6]+y.reverse().lp1(300)*90*wander(.2),1.2+sine([.13,.08],.75)*1.1)).lpf(4e3).dc().reverb(3)*.25
