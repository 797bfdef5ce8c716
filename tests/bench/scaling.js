/** Cost against the size of the job, and the speed of the large pieces. */
import { spawnSync } from 'node:child_process';
import { Session } from '../../src/session.ts';
import { CLI, workspace } from '../support/cli.js';
import { evaluate } from '../support/render.js';
import { read, starling } from './entrants.js';
import { SR, median, race } from './race.js';
import { against, round, table } from './report.js';

/** Cost per item may rise by this much, for caches and noise, and still count as linear. */
const LINEAR = 1.5;

const voices = (count, detune = 0) =>
  Array.from(
    { length: count },
    (_, i) => `v${i}: saw(${50 + i + (i ? 0 : detune)}).lpf(sine(.${i + 1})*300+900).delay(.0${i + 1})*.01`,
  ).join('\n');

function growth(job, unit, sizes, costs) {
  const each = costs.map((cost, i) => cost / sizes[i]);
  return [
    job,
    sizes.join(', '),
    against(`${each.map(round).join(', ')} ${unit}`, each.at(-1) < LINEAR * each[0]),
  ];
}

async function nanoseconds(texts) {
  const entrants = [];
  for (const text of texts) entrants.push(await starling(text));
  return race(entrants).map((speed) => 1e9 / SR / speed);
}

/** Microseconds to match an edit of one number and compile both of its programs. */
async function planning(count) {
  const session = new Session(SR);
  const times = [];
  let nodes;
  for (let n = 0; n < 15; n++) {
    const piece = await evaluate(voices(count, n));
    session.fadesEnded(Array.from({ length: 100 }, (_, fade) => fade));
    const start = performance.now();
    session.propose(piece).accept();
    times.push(1000 * (performance.now() - start));
    nodes = piece.nodes.length;
  }
  return { nodes, time: median(times.slice(5)) };
}

function renderMemory(seconds) {
  const space = workspace({
    'a.ts': read('../../snippets/raga.ts'),
    'rss.cjs': "process.on('exit',()=>console.log(process.resourceUsage().maxRSS))",
  });
  const { stdout } = spawnSync(
    process.execPath,
    ['-r', './rss.cjs', CLI, 'render', 'a.ts', '-o', 'a.wav', '--seconds', String(seconds)],
    { cwd: space.folder },
  );
  space.remove();
  return Number(stdout) / 1024;
}

export async function run() {
  const [oscillators, counts] = [
    [64, 640, 4096],
    [10, 100],
  ];
  const plans = [await planning(45), await planning(455)];
  const memory = [60, 600].map(renderMemory);
  table(
    'Cost against size, in Node',
    ['job', 'sizes', 'cost'],
    [
      growth(
        'oscillators',
        'ns per sample each',
        oscillators,
        await nanoseconds(oscillators.map((n) => `mean(dup(${n},i=>sine(100+i*3.3)))`)),
      ),
      growth('voices', 'ns per sample each', counts, await nanoseconds(counts.map((n) => voices(n)))),
      growth(
        'matching and compiling',
        'µs per node',
        plans.map((p) => p.nodes),
        plans.map((p) => p.time),
      ),
      [
        '`starling render`',
        '1, 10 minutes',
        against(`${memory.map(round).join(', ')} MB at most`, memory[1] < 1.25 * memory[0]),
      ],
    ],
  );

  const rows = [];
  for (const [name, goal] of [
    ['set', 10],
    ['kuramoto-1024', 3],
    ['boids-500', 2],
  ]) {
    const [speed] = race([{ ...(await starling(read(`pieces/${name}.ts`), { raw: false })), stereo: true }]);
    rows.push([name, `${goal}×`, against(`${round(speed)}×`, speed >= goal)]);
  }
  const [loud, tail] = race([
    await starling('noise().reverb(.05).lpf(900)'),
    await starling('(noise()*(time<.01)).reverb(.05).lpf(900)'),
  ]);
  rows.push([
    'a reverb’s dying tail, against the same when loud',
    '1×',
    against(`${(tail / loud).toFixed(2)}×`, tail > 0.9 * loud),
  ]);
  table('Times real time, in Node, with the master stage', ['piece', 'goal', 'speed'], rows);
}
