// A performer carries two microphones towards the loudspeakers and back, waking four agents that can sound only through the room (after Dario Sanfilippo).
const pace = 15 // The original is 1, a walk of twenty minutes. Here the walk is repeated.
const sensitivity = slider(1, 0, 4) // For a real microphone: raise it until the last agent just sounds at the last spot.

// The walk: 0 is the far end of the room, where nothing sustains itself, and 1 is beside the loudspeakers.
const progress = phasor(pace / 1200)
const approaching = progress < .5
const nearness = (1 - abs(2 * progress - 1)).plot('nearness')
const metres = near => linmap(near, 12, 1)
const reach = near => 1 / metres(near)

// Calibration: each agent's gain is set so that, alone, it just self-oscillates at its own spot on the path.
// `threshold` is the gain at which it does so at a resonant place one metre from the simulated loudspeakers.
const agents = [
  { spot: .4, threshold: 1.5, play: (x, a, b) => x.reverb(a.expmap(1, 4), 1, b.expmap(1000, 9000))[0] },
  { spot: .55, threshold: 3.5, play: (x, a, b) => x.grain(a.expmap(4, 200), b * .5, b.expmap(.8, 1.25), 1, 2) },
  { spot: .7, threshold: 3.2, play: (x, a, b) => x.sampler(a.expmap(.05, 1), .1, b.expmap(.5, 2), 4) },
  { spot: .85, threshold: 2.6, play: (x, a, b) => x.pwm(a.expmap(2, 600), b.linmap(.2, .8)) },
]

// What is measured is fixed. The ranges that it is mapped to drift with the polarity of the agent's own signal.
function respond({ spot, threshold, play }, microphone) {
  const x = (microphone * threshold / reach(spot)).hp1(150)
  const drifting = slowness => polarity(x, pace / slowness)
  const a = bright(x, 1).unexp(100, 5000).linmap(drifting(60), drifting(110))
  const b = noisiness(x).logmap(drifting(80), drifting(140), 100)
  return play(x, a, b).tame(drifting(170).expmap(.3, 3)).limit(.8)
}

// Going in, the performer turns away from whatever emerges; going back, searches until something does, and holds it.
function carryMicrophones(speakers) {
  const emergence = rms(speakers.mean(), .5).unexp(.01, .2)
  const support = (approaching ? converge(emergence) : diverge(emergence)).lag(2).plot('support')
  const aim = fold(integ(not(support) * pace / 150) + [.2, .7], 0, 1)
  const facing = (approaching ? support.linmap(.6, 1) : 1).lag(2)
  const arriving = speakers.delay(metres(nearness) / 343, .04) * reach(nearness) * facing
  return room(arriving, aim, 1.2, .008)
}

const real = input([0, 1], { ask: false })

// No agent feeds itself or another: every loop passes through the air.
const speakers = fb(playing => {
  const microphones = real.on ? real * sensitivity : carryMicrophones(playing)
  return agents.map((agent, i) => respond(agent, microphones[i % 2]))
}, 4)

speakers.splay() * .7
