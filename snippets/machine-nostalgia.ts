// Three players follow a score that gives no notes, only whom to listen to and whether to oppose or exceed them (after Dario Sanfilippo).
const pace = 3 // The original is 1, and lasts twelve minutes. Here the score is repeated.
const vagueness = 15 // By how many seconds of the score a player's sense of time may err; 0 is a shared stopwatch.

// `><` converges: it answers high with low, and low with high. `<>` diverges: it goes further the same way.
const score = {
  seconds:    [90,     165,     75,     120,    60,     180,    30],
  source:     ['ENV',  'RIGHT', 'ALL',  'LEFT', 'LEFT', 'ALL',  'RIGHT'],
  loudness:   ['><',   'low',   'high', 'low',  '<>',   'low',  'low'],
  brightness: ['high', '><',    'low',  'low',  'high', 'low',  'low'],
  noisiness:  ['high', 'low',   'low',  '><',   'low',  'high', '<>'],
  density:    ['low',  'high',  '><',   'low',  'high', '<>',   'low'],
}

// The environment is the microphone, or else a room with traffic passing outside.
const mic = input(0, { ask: false })
const environment = mic.on ? mic : room(pink().lpf(1500) * wander(pace / 15).exprange(.02, 2))

// The players begin and end together, but in between each guesses the time.
const length = score.seconds.reduce((a, b) => a + b)
const starts = score.seconds.slice(1).map((_, i) => score.seconds.slice(0, i + 1).reduce((a, b) => a + b))
const elapsed = phasor(pace / length)
function guessSection() {
  const guess = elapsed * length + wander(pace / 200) * vagueness * sqrt(sin(PI * elapsed))
  return sum(guess >= starts).plot('section, from 0')
}

// A player hears each quality only as high (1) or low (0), and has a private idea of where the line lies.
function judge(x) {
  const estimate = index => hysteresis(index + rand(-.05, .05))
  return {
    loudness: estimate(loudness(x, .5).unexp(.008, .1)),
    brightness: estimate(bright(x, 2).unexp(150, 1600)),
    noisiness: estimate(noisiness(x, .5).unexp(.002, .2)),
    density: estimate(density(x, .3).unmap(1, 6)),
  }
}

// A bowed string, from pure tone to scrape. Each quality is taken up at the start of a stroke.
function bow(wanted, player) {
  const stroke = impulse(wanted.density.expmap(.45, 9) * 1.4 ** jump(2))
  const taken = quality => (wanted[quality] + noise() * .1).hold(stroke)
  const f = taken('brightness').expmap(55, 1800) * [1, 1.2, 1.5][player]
  const string = saw(f * (1 + sine(5.5) * .004)).lpf(f * 3)
  const scrape = noise().bpf(f * 2, 1.5) * sqrt(4000 / f) + noise() * .03
  const envelope = perc(stroke, taken('density').expmap(6, .12), .008)
  return xfade(string, scrape, taken('noisiness').unmap(.3, .8).lag(.02)) * envelope * taken('loudness').expmap(.08, .7).lag(.02)
}

const trio = fb(playing => dup(3, player => {
  const section = guessSection()
  const read = (row, meanings) => pick(score[row].map(mark => meanings[mark]), section)
  const [LEFT, RIGHT] = [playing[(player + 2) % 3], playing[(player + 1) % 3]]
  const heard = judge(read('source', { ENV: environment, LEFT, RIGHT, ALL: LEFT + RIGHT }))

  const wanted = {}
  for (const quality in heard) {
    // It takes a moment to notice a change, and each player needs a different one.
    const noticed = heard[quality].linmap(.2, .8).absorb(rand(2, 5) / pace, 4)
    wanted[quality] = read(quality, { low: .2, high: .8, '><': converge(noticed), '<>': diverge(noticed, 1.4) }).plot(quality)
  }
  return bow(wanted, player)
}), 3)

trio.splay().reverb(1.5, .2) * 1.8
