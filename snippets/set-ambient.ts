// An ambient set in just intonation: a drone, slow chords, loops of unequal length and a tide of noise.
bpm(56)

const key = 'd3 lydian just'
const room = x => x.reverb(12, .55, 3500)

drone: room(growl(hz('d2') * [1, 1.002, 1.5], wander([.05, .07, .04]).range(.2, 1)).splay()) * .08

// Two groups take turns, so that each chord swells while the last one fades.
const chords = ['<[0,4,9] ~ [-2,2,7] ~>/2', '<~ [1,5,10] ~ [-3,4,8]>/2'].map(text => {
  const notes = pat(text).scale(key)
  return (saw(notes) * adsr(notes, 5, 1, 1, 14)).splay()
})
pad: room(sum(chords).lpf(wander(.06).exprange(400, 1800)).chorus(.2)) * .13

// Each bell has its own period, so the melody never comes round the same way.
const struck = beat(1 / [7, 9, 11, 13, 17], [0, .3, .5, .2, .7])
const glow = perc(struck, 7, .005)
bells: room((fm(scale([14, 16, 18, 20, 22], key), 3, glow ** 2) * glow).splay()) * .22

const touched = beat(3).chance(wander(.08).max(0) * .7)
harp: room(pluck(choose([7, 9, 11, 12, 14, 16], touched).scale(key), touched, 4, .3).echo([.8, 1.07], 9)) * .22

tide: dup(2, pink).bpf(wander([.05, .06]).exprange(400, 5000), 2) * sine(1 / 37).max(0) * .12
