// A flock sings in key: twelve boids chase a melody, and each is snapped to the nearest note of the scale.
bpm(104)
swing(.15)

const key = 'a minor pentatonic'
const tune = pat('<a4 e5 c5 [g5 d4]>/2')
const flock = boids(12, { cohere: slider(5, 0, 30), leader: tune, follow: 3, lo: 110, hi: 2500 })
const notes = flock.snap(key)

choir: tri(notes.lag(.06)).splay().duck(beat(.5), .5, .6).reverb(5, .45) * .16

// Each boid has a rhythm of its own, and plucks the note that it is passing.
const turns = euclid(dup(12, i => 1 + i % 3), 16, 4, dup(12, i => i * 5)).chance(.5)
strings: pluck(notes.hold(turns), turns, 1.5).splay().echo().reverb(2) * .6

const root = pat('<a1 c2 d2 [e2 g1]>/2')
bass: growl(root.lag(.03), .9) * perc(euclid(5, 16), 1.2, .008) * .25
kick: kick(pat('1 ~ ~ [~ .6] 1 ~ ~ ~'), 52, .45, .3) * .6
clap: clap(beat(.5, .5), .25).reverb(2) * .3
shaker: hat(beat(4) * seq([.7, .3, .5, .3], beat(4)), .08, 9000).pan(-.3) * .3
