// Six agents whose listening decides how they listen, what it means to them and whom they hear (after Dario Sanfilippo).
const pace = 16 // The original is 1.

const slow = pace / 128
const primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53]
const mic = input(0, { ask: false })

// Integrates a speed in Hz and bends the result into an index from 0 to 1.
const orbit = speed => sine(speed, rand(dup(speed.length, 0))) / 2 + .5
const leaning = x => orbit((polarity(x, slow) - .5) * pace / 256)
// Keeps the value that an index had when it last turned round.
function turns(index) {
  const rising = index > prev(index)
  return index.hold(rising != prev(rising)).lag(.05)
}

// Three indices for an agent. Which feature drives each, and over what range, depends on what it hears.
function perceive(x, rate) {
  const features = [rms(x, rate).logmap(0, 1), bright(x, rate).unexp(20, 20000), noisiness(x, rate)]
  const information = turns(orbit(features > .5 ? slow / 4 : -slow / 4))
  const view = (turns(leaning(x)) + [0, 1 / 3, 2 / 3]) % 1
  // Past a view of one half the two ends have crossed, and the relation is reversed.
  return blend(information, view * 2).linmap(view, 1 - view)
}

// Sixteen lines whose lengths are negative powers of primes.
const diffuse = (x, size, gain, colour) =>
  sum(fb(lines => colour((hadamard(lines) * gain + x).hop(primes ** size.linmap(-4, -1), 1, .5)), 16)) / 4
// A filter whose kind follows its own output.
const restless = (x, f, q) => fb(y => x.svf(f, q, leaning(y) * 5), x.length)
const halves = x => crossover(x, bright(x, slow) + 20, 1)

const agents = [
  (x, [a, b, c]) => x.zgrain(b.expmap(10, 10000), c * 4, a.linmap(-4, 4), 5),
  (x, [a, b, c]) => x.sampler(a.expmap(1 / 16, 4), b * 4, c.linmap(-4, 4), 10),
  (x, [a, b, c]) => sum(tanh(restless(c.linmap(.5, 2) * halves(x).flatMap(halves), a.expmap(20, 20000), b.linmap(.5, 2)))),
  (x, [a, b, c]) => diffuse(x, a, b.linmap(-.9999, .9999), y => y.lp1(c.expmap(20, 20000))),
  (x, [a, b, c]) => diffuse(x, a, b.linmap(-2, 2), y => restless(y, c.expmap(20, 20000), .707).limit()),
  (x, [a, b, c]) => diffuse(x, a, b.linmap(-2, 2), y => y.fshift(c.expmap(20, 20000)).limit()),
]

const speakers = fb(played => {
  // The global context: the room, and the whole piece as it was a while ago.
  const world = (mic.on ? mic : room(played, .4, .8, .03)) + sum(played).limit().delay(8 / sqrt(pace)) * .5008

  // How lively the world is sets how fast all agents listen, and how complex it is sets their wiring.
  const rate = orbit(dynamicity(world, slow) < .5 ? slow / 4 : 0).powmap(slow, 15, 48)
  const wiring = orbit(complexity(world, 16 / sqrt(pace)) < .75 ? pace / 1024 : 0).linmap(0, 3).plot('wiring')
  const feedback = -turns(leaning(world)) / 6

  const network = fb(last => {
    const outputs = (last * feedback).map((local, i) => agents[i](world + local, perceive(local, rate)))
    const mixed = outputs.topology(wiring) * 6
    return mixed.hop((1 + turns(leaning(mixed))) * 8 / pace, 1, 16 / pace).limit()
  }, 6)

  // Each agent's own polarity tendency brings it to the fore now and then.
  const voices = network * leaning(network) ** 8
  return [0, 1].map(side => sum(voices.filter((_, i) => i % 2 == side))).dc().limit()
}, 2)

speakers * .7
