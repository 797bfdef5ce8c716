// Nine drummers at nine tempos listen to each other more, then less, and fall in and out of one groove (after Yoshiki Kuramoto).
const listening = sine(1 / 64, -.15).range(0, slider(.6, 0, 2))
const circle = kuramoto(dup(9, i => 2 + (i * 4 % 9 - 4) * .045), listening)

// Each divides their own beat into four, and plays a figure of eight steps on it.
const ticks = circle.phase * 4 % 1 < .5
const beatOf = count(circle.trig, 2)
const step = beatOf * 4 + floor(circle.phase * 4)
const figures = [
  [1, 0, 0, 0, 1, 0, 0, 0], [0, 0, 0, 1, 0, 0, 1, 0], [1, 0, 0, .6, 0, 0, .8, 0],
  [0, 0, 1, .5, 0, 0, 1, 0], [0, .5, 0, 0, 1, 0, 0, .6], [0, 0, 0, 0, 1, 0, 0, 0],
  [1, 0, .7, 1, 0, .7, 1, 0], [.8, .3, .5, .3, .8, .3, .5, .3], [0, 0, 1, 0, 0, 0, 1, 1],
]
const starts = ticks > prev(ticks)
const hits = figures.map((figure, i) => starts[i] * pick(figure, step[i]))

const bass = kick(hits.slice(0, 2), [55, 73], .6, .2).pan([-.1, .2]) * .6
const hands = snare(hits.slice(2, 5), [147, 196, 262], .4, .08).pan([-.7, .6, -.3]) * .55
const claps = clap(hits[5]).pan(.4) * .45
const bell = hits[6].ring([587, 881, 1620], [.4, .3, .1]).mean().pan(-.8) * .25
const shaker = hat(hits[7], .1, 5500).pan(.8) * .4
const sticks = hits[8].ring(2350, .05).pan(-.4) * .14
drums: (bass + hands + claps + bell + shaker + sticks).reverb(1.3, .2)

// The more they agree, the louder the hum.
hum: saw([73.4, 110.2]).lpf(200 + circle.r.lag(2) * 500) * circle.r.lag(2) ** 2 * .05
