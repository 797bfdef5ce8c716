/** Prints the reverb's figures as a Markdown table. */
import { between, dB, rms } from '../support/measure.js';
import { render } from '../support/render.js';
import { crossCorrelation, decayTime, echoDensity } from '../support/room.js';

const BANDS = '[500,1000,4000]';
const shown = (numbers, digits) => numbers.map((n) => n.toFixed(digits)).join(', ');

console.log(
  '| `decay` | decay at 0.5, 1, 4 kHz | echo density at 30, 80 ms | correlation | wet level, left and right |',
);
console.log('| --- | --- | --- | --- | --- |');
for (const decay of [0.5, 2.5, 8, 20]) {
  const response = `r=dirac().reverb(${decay},1);[r,r[0].bpf(${BANDS},2).bpf(${BANDS},2)]`;
  const [left, right, ...bands] = await render(response, decay);
  const noise = await render(`x=pink().lpf(4000).hpf(100);[x,x.reverb(${decay},1)]`, decay + 4);
  const [dry, ...wet] = noise.map((x) => rms(between(x, decay)));
  const cells = [
    `${decay} s`,
    `${shown(
      bands.map((x) => decayTime(x)),
      2,
    )} s`,
    shown(
      [0.03, 0.08].map((seconds) => echoDensity(left, seconds)),
      2,
    ),
    shown([crossCorrelation(between(left, 0, 0.5), between(right, 0, 0.5))], 2),
    `${shown(
      wet.map((level) => dB(level / dry)),
      1,
    )} dB`,
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
process.exit();
