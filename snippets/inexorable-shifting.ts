// One click, kept alive in sixteen lines whose frequencies creep and whose delays move to make silence (after Dario Sanfilippo).
const pace = 6 // The original is 1.
const gain = 1.001

const rate = pace / 180
const logic = [and, nand, or, nor]
const mic = input(0, { ask: false })
const spark = dirac() * .2 + (mic.on ? mic : room(0)) * .1
const tendency = x => bright(x, rate) / 24000

const network = net(16, (fed, i) => {
  // Unfiltered, the energy gathers at 0 Hz and at half the sample rate, where nobody hears it.
  const x = (fed * gain + spark).hp1(10).lp1(sr * .46)

  // While the line is loud, logic on its level and brightness chooses its delay in milliseconds.
  const level = rms(x, rate)
  const choice = logic[i % 4](level, tendency(x), 'product') / 1000
  const length = fb(kept => level > .33 ? choice : kept, 1)

  // The slow crossfade to a new delay breaks the oscillation, and leaves a silence.
  const y = x.hop(length, 60 / pace, .001).limit()

  // A bright line is shifted down, and a dull one up.
  return y.fshift((tendency(y) > .1 ? -1 : 1) * sqrt(i + 1) / 1000 * pace)
})

const stereo = lines => [0, 1].map(side => mean(lines.filter((_, i) => i % 2 == side)))
stereo(network) * .9
