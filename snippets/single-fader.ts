// Eight agents on the edge of self-oscillation, and a performer who touches their one fader as seldom as possible (after Dario Sanfilippo).
const pace = 8 // The original is 1, with minutes between the performer's moves.

// Raise `yours` to take the controls from the simulated performer.
const yours = slider(0)
const hands = {
  fader: slider(.5),
  wiring: slider(0, 0, 3), // full, quasi-full, circular, diagonal
  openness: slider(.2), // how much of the room is let in
  byPeak: slider(0), // the compressors follow RMS at 0, peaks at 1
  levels: [slider(1), slider(1), slider(1), slider(1), slider(1), slider(1), slider(1), slider(1)],
}

// Reduced intervention: move only when a behaviour has had its time, or when complexity collapses.
function perform(sound) {
  const interest = complexity(sound, 8 / pace).plot('complexity')
  const collapsed = interest < interest.top(120 / pace) * .13
  const move = fb(moved => {
    const waited = time - hold(time, moved)
    return waited > 180 / pace || (collapsed && waited > 60 / pace)
  }) + dirac()
  const choice = () => (noise() / 2 + .5).hold(move)
  const gesture = (theirs, mine) => xfade(theirs.lag(30 / pace), mine, yours)
  return {
    fader: gesture(choice(), hands.fader).plot('fader'),
    wiring: gesture(floor(choice() * 4), hands.wiring).plot('wiring'),
    openness: gesture(choice() > .5, hands.openness),
    byPeak: gesture(choice() > .5, hands.byPeak),
    levels: hands.levels.map(level => 1 - gesture(choice() * .3, 1 - level)),
  }
}

// Each agent has two variables. `effects` says whether raising each makes the agent louder or softer.
const agents = [
  { effects: [1, 1], play: (x, a, b) => x.svf(a.expmap(150, 5000), b.expmap(.7, 8), 0) },
  { effects: [-1, 1], play: (x, a, b) => x.svf(a.expmap(200, 6000), b.expmap(.7, 8), 2) },
  { effects: [1, 1], play: (x, a, b) => (x * a.expmap(.5, 2)).reshape(b.expmap(1, 6)) },
  { effects: [1, -1], play: (x, a, b) => x.zgrain(a.expmap(4, 400), abs(x) * 4, b.expmap(.5, 2), 2) },
  { effects: [-1, -1], play: (x, a, b) => x.grain(a.expmap(3, 80), abs(x) * 2, b.expmap(.7, 1.4), 1, 2) },
  { effects: [1, -1], play: (x, a, b) => x.sampler(a.expmap(.04, 1), .2, b.expmap(.5, 2), 4) },
  { effects: [-1, 1], play: (x, a, b) => x.pwm(a.expmap(2, 300), b.linmap(.4, .95)) * 1.3 },
  { effects: [-1, -1], play: (x, a, b) => x.fshift(a.powmap(0, 80, 3) - b.powmap(0, 80, 3)) },
]

// Cybernetic mapping: one chain through every agent's gain and variables, its links reinforcing and offsetting by turns.
const effects = agents.flatMap(agent => [1, ...agent.effects])
const links = dup(effects.length - 1, i => (-1) ** i)
const mic = input(0, { ask: false })

const network = fb(outputs => {
  const { fader, wiring, openness, byPeak, levels } = perform(outputs.mean())
  const centres = relate(fader, links, effects)
  const air = (mic.on ? mic : room(outputs.splay() * .5)) * openness
  // Unrelated sounds partly cancel in a mean, so the fuller wirings need more gain to reach the threshold.
  const inputs = outputs.topology(wiring) * blend([2.4, 2.4, 1.1, 1.1], wiring) + air + noise() * .002

  return agents.map(({ play }, i) => {
    const x = inputs[i].delay(.011 + .017 * i ** 1.3)
    // The fader sets a range for each variable; within it the agent moves by what it hears.
    const within = (n, index) => index.linmap(centres[3 * i + n] * .6, centres[3 * i + n] * .6 + .4)
    const gain = within(0, rms(x, pace / 16).unmap(.3, 0)).linmap(1.4, 2.2)
    const a = within(1, bright(x, pace / 16).unexp(5000, 100))
    const b = within(2, polarity(x, pace / 40))
    const y = play(x * gain, a, b).hp1(30).lp1(7000)
    const squeezed = xfade(y.tame(2, 2, 'rms'), y.tame(1, 1, 'peak'), byPeak)
    return squeezed.limit() * levels[i]
  })
}, 8)

network.splay() * 1.2
