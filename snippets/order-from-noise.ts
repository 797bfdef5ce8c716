// One millisecond of room noise is all that five agents are given, and it decides everything they do (after Dario Sanfilippo).
const pace = 4 // The original is 1, with eight seconds in each loop.
seed(1) // Another seed is another millisecond: restart, and hear the same beginning go elsewhere.

// The network is open once, a quarter of a second after the start or after the microphone comes on.
const mic = input(0, { ask: false })
const air = mic.on ? mic : room(0)
const age = integ(1)
const waited = age - hold(age, mic.on)
const spark = air.dc().norm(.3) * (waited >= .25 && waited < .251)

// All that an agent knows is the polarity tendency of its input. Bent, integrated and bent again,
// it gives as many indices as are asked for.
function listen(x, agent) {
  const lean = polarity(x, pace / 16) - .5
  let count = 0
  const index = () => {
    count++
    return sine(sin(lean * (2 + count)) * pace / 64, count * .38 + agent * .23) / 2 + .5
  }
  // The ends of each range are indices too. When they cross, positive feedback becomes negative.
  return () => index().linmap(index(), index())
}

const agents = [
  (x, adapt) => x.comb(adapt().expmap(.0005, .03), adapt().expmap(.5, 12), .03),
  (x, adapt) => x.svf(adapt().expmap(60, 6000), adapt().expmap(1, 30), adapt() * 2),
  (x, adapt) => x.reverb(adapt().expmap(1, 30), 1, adapt().expmap(500, 12000))[0] * 3,
  (x, adapt) => x.sampler(adapt().expmap(.03, 2), adapt() * 2, adapt().expmap(.25, 4), 8),
  (x, adapt) => x.pwm(adapt().expmap(1, 1000), adapt().linmap(.05, .95)),
]

// Each agent hears all the others, but not itself.
const network = net(5, (others, i) => {
  const heard = others.delay(8 / pace)
  const adapt = listen(heard + spark, i)
  const feedback = adapt().linmap(1, 5)
  return agents[i](heard * feedback + spark, adapt).dc().limit()
}, 'others')

network.splay() * .6
