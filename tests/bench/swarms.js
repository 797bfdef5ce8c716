/** `npx tsx tests/bench/swarms.js`: the slowest block of each swarm, and an hour of the default flock. */
import { openStage } from '../support/render.js';
import { read } from './entrants.js';
import { against, machine, round, table } from './report.js';

const BLOCK = 128;
const BLOCKS = 750;
const BLOCK_MS = (1000 * BLOCK) / 48000;
const RUNS = 9;

const PIECES = {
  'kuramoto-1024': read('pieces/kuramoto-1024.ts'),
  'boids-500': read('pieces/boids-500.ts'),
  '500 boids with pan and consonance': 'b=boids(500,{width:2,consonance:5});sine(b).pan(b.pan)/500',
  '1,024 fireflies': 'mean(fireflies(dup(1024,i=>2+i/999)))',
  '`pitch`': 'pitch(saw(110))/1e3',
  '`swarm` of 128 at its fastest': 'swarm(128,{gap:0,to:[9,50,70,99]})/999',
  'swarm-music': read('../../snippets/swarm-music.ts'),
  'swarm-granulator': read('../../snippets/swarm-granulator.ts'),
};

/** Every run does the same work in each block, so a block's least time leaves out the machine's interruptions. */
async function blockTimes(text) {
  const least = new Float64Array(BLOCKS).fill(Infinity);
  for (let run = 0; run < RUNS; run++) {
    const stage = openStage({ channels: 2, raw: false });
    await stage.play(text);
    stage.run(1);
    const outputs = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
    least.forEach((best, i) => {
      const start = performance.now();
      stage.engine.render(outputs, BLOCK);
      least[i] = Math.min(best, performance.now() - start);
    });
  }
  return least;
}

async function blocks() {
  const rows = [];
  for (const [name, text] of Object.entries(PIECES)) {
    const times = await blockTimes(text);
    const speed = (BLOCKS * BLOCK_MS) / times.reduce((sum, ms) => sum + ms);
    const worst = Math.max(...times) / BLOCK_MS;
    rows.push([name, `${round(speed)}×`, against(`${round(100 * worst)}%`, worst < 0.5)]);
  }
  table('Speed, and the slowest block as a share of its time', ['piece', 'speed', 'slowest block'], rows);
}

async function hour(n) {
  const stage = openStage({ channels: n, sr: 22050 });
  await stage.play(`boids(${n})`);
  const places = Array.from({ length: 36000 }, () => stage.run(0.1).map((x) => x[0]));
  const lowest = places.reduce((least, row) => Math.min(least, ...row), Infinity);
  const highest = places.reduce((most, row) => Math.max(most, ...row), 0);
  const speedIn = (minute) => {
    const rows = places.slice(600 * minute, 600 * (minute + 1));
    const moves = rows.slice(1).flatMap((row, t) => row.map((hz, i) => Math.abs(Math.log2(hz / rows[t][i]))));
    return (10 * moves.reduce((sum, move) => sum + move)) / moves.length;
  };
  return [
    n,
    against(`${Math.round(lowest)} to ${Math.round(highest)} Hz`, lowest > 50 && highest < 20000),
    round(speedIn(0)),
    against(round(speedIn(59)), speedIn(59) > 0.05),
  ];
}

console.log(machine());
await blocks();
table(
  'An hour of `boids(n)`; mean speeds in octaves a second',
  ['n', 'range', 'first minute', 'last minute'],
  [await hour(3), await hour(12), await hour(40)],
);
