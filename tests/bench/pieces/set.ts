// Twelve voices of a dance set: drums, bass, chords, a flock and reverb.
bpm(132)
swing(.1)

const drum = kick(beat())
const notes = pat('[a1 a1 a2 a1] [~ a1 c2 a1] [g2 ~ a1 a2] <[~ e2 a1 bb1] [c3 a1 ~ g1]>')
const harmony = pat('<a3:min7 f3:maj7>/2')
const bell = perc(euclid(3, 16, 4, 5), 1.5)

kick: drum * .6
snare: snare(pat('~ 1 ~ [1 .3?]')) * .4
clap: clap() * .3
hat: hat(euclid(11, 16)).pan(.3) * .3
open: hat(beat(1, .5), .4).pan(-.3) * .2
rim: euclid(5, 16, 4, 3).ring([820, 1710], .05).sum() * .06
sub: sine(55).duck() * .15
bass: saw(notes.lag(.05)).ladder(140 + perc(notes) * 1800, .8).drive() * adsr(notes) * .25
pad: saw(harmony).splay().lpf(1400).chorus().compress(-30, 6, { side: drum }) * .15
string: pluck(choose([7, 9, 10, 12], beat(2)).scale('a2 minor')).echo() * .2
bell: fm(880, 3.5, bell * 2) * bell * .06
flock: sine(boids(40, { cohere: 9 }).snap('a minor')).splay().reverb() * .15
