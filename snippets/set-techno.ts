// A techno set in 32-bar arcs: rumble, an acid line, dub chords and a breakdown.
bpm(132)
swing(.08)

const bar = beats / 4 % 32
const from = (first, last = 32) => bar >= first && bar < last
const full = !from(20, 24)
const thump = beat() * full
const drum = kick(thump, 48, .55, .6)

kick: drum * .75
rumble: drum.reverb(2.5, 1)[0].drive(5).lpf(130).hpf(35).duck(thump, 1, .4) * .3
hats: hat(beat(4) * seq([.5, .25, 1, .35], beat(4)), pat('[.07 .07 .3 .07]*4')).pan(.25) * .4
clap: clap(beat(.5, .5) * from(8)).reverb(1.4, .25) * .45
roll: snare(beat(4) * from(22, 24) * (bar - 21.8) / 2.2, 210, .2) * .45
rim: (euclid(5, 16, 4, 3) * from(4)).ring([820, 1710], .05).sum().pan(-.5) * .09

const notes = pat('[a1 a1 a2 a1] [~ a1 c2 a1] [g2 ~ a1 a2] <[~ e2 a1 bb1] [c3 a1 ~ g1]>')
const open = slider(1400, 200, 5000) * (.3 + bar / 24)
acid: saw(notes.lag(.05)).ladder(140 + perc(notes, .45) * open, .85).drive(10)
  .hpf(90).duck(thump, .5) * adsr(notes, .003, .2, .8, .06) * .33

const stab = perc(euclid(3, 16, 4, 10) * from(12), .35)
chords: (saw(chord('a3 min7')).splay() * stab).lpf(wander(.1).exprange(600, 2500), 2)
  .echo([45, 30] / tempo, 5).reverb(4).duck(thump) * .3
riser: dup(2, noise).bpf(300 * 2 ** (bar - 20).clip(0, 4), 3) * adsr(!full, 6, 1, 1, 2) * .2
