// Sixteen saturating delay lines wear themselves into noise, and linger wherever their sound is about to change (after Dario Sanfilippo).
const pace = 60 // The original is 1, and lasts for hours.

const primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53]
const saturators = [tanh, sinatan, parabolic, hyperbolic]
const mic = input(0, { ask: false })
const stereo = lines => [0, 1].map(side => mean(lines.filter((_, i) => i % 2 == side)))

// Which way a signal has leant over the last hour, brought up to full scale.
const hourly = pace / 3600
const leaning = x => x.lp1(hourly).lp1(hourly).lp1(hourly).lp1(hourly).norm(1, hourly)

const network = fb(lines => {
  // A jump in brightness is a phase transition. It slows the growth of the feedback as much as elevenfold.
  const jolt = delta(bright(mean(lines), 50) / 24000, .02)
  const transition = tanh(500 * jolt ** 2).peak(60 / sqrt(pace)).plot('transition')
  const growth = integ(pace / 9000 / (1 + 10 * transition))
  const fed = hadamard(lines) * (1.01 + min(growth, 2)).plot('feedback')

  // Each delay is a power of a prime, set by the line itself and by the air in the room.
  const air = mic.on ? mic : room(stereo(lines))
  const power = 1 + tanh(leaning(fed + air.dc()))
  const delayed = fed.hop(primes ** power / 10000, 8 / sqrt(pace), .3)

  return (delayed + dirac()).map((x, i) => saturators[i % 4](x)).dc()
}, 16)

stereo(network) * .7
