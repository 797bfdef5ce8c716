/** `npm run bench [-- PART [ARGUMENT…]]`. It exits with 1 if a figure misses its goal. */
import { machine } from './report.js';

const USUAL = ['peers', 'scaling', 'live'];
const LONG = ['soak', 'midi'];

const [part, ...rest] = process.argv.slice(2);
if (part && ![...USUAL, ...LONG].includes(part)) {
  console.error(`The parts are ${[...USUAL, ...LONG].join(', ')}.`);
  process.exit(2);
}
console.log(machine());
for (const name of part ? [part] : USUAL) await (await import(`./${name}.js`)).run(rest);
