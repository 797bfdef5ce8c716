// Latched noise picks the notes for two square waves that echo each other.
t=beat([4,3]).chance(.7);(pulse(scale(noise().hold(t)*6+[0,7],'e3 minor pentatonic'),.3).lpf(2500)*perc(t,.35)).echo([.375,.5])*.17
