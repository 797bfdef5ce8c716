/**
 * Renders Sanfilippo's seven works without the master limiter, and checks that each stays finite and
 * bounded, does not die, changes, and is fast and small enough.
 *
 *   npx tsx tests/bench/works.js [NAME | FILE.ts]... [--minutes 10] [--seed 0] [--keep FOLDER]
 */
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { OfflinePlayer } from '../../runtime/offline.ts';
import { wavData, wavHeader } from '../../runtime/wav.ts';
import { describeSecond, summarise } from '../support/form.js';
import { SR, evaluate } from '../support/render.js';

const WORKS = [
  'phase-transitions',
  'inexorable-shifting',
  'constructing-realities',
  'order-from-noise',
  'single-fader',
  'audible-icarus',
  'machine-nostalgia',
];

const CHECKS = {
  finite: (work) => work.faults === 0 && Number.isFinite(work.peak),
  bounded: (work) => work.peak <= 1,
  alive: (work) => work.quietestMinuteDb > -60,
  changing: (work) => work.levelRangeDb > 6 || work.centreRangeOctaves > 1,
  fast: (work) => work.speed >= 2,
  small: (work) => work.processMb < 256,
};

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    minutes: { type: 'string', default: '10' },
    seed: { type: 'string', default: '0' },
    keep: { type: 'string' },
    child: { type: 'boolean' },
  },
});
const seconds = Math.round(Number(flags.minutes) * 60);
if (!(seconds >= 60)) throw new Error(`--minutes must be at least 1, not ${flags.minutes}.`);

/** Gives a function that appends to a WAV file in the folder named by --keep, if there is one. */
function recorder(name, channels) {
  if (!flags.keep) return () => {};
  const [path, format] = [join(flags.keep, `${basename(name, '.ts')}.wav`), { sr: SR, channels, bits: 16 }];
  mkdirSync(flags.keep, { recursive: true });
  writeFileSync(path, wavHeader(format, seconds * SR));
  return (second) => appendFileSync(path, wavData(format, second, SR));
}

async function measure(name) {
  const file = name.endsWith('.ts') ? name : new URL(`../../snippets/${name}.ts`, import.meta.url);
  const piece = await evaluate(readFileSync(file, 'utf8'), { seed: Number(flags.seed) });
  const player = new OfflinePlayer({ sr: SR, channels: piece.channels, raw: true });
  player.swap(piece);
  const record = recorder(name, piece.channels);
  const second = Array.from({ length: piece.channels }, () => new Float32Array(SR));
  const history = [];
  let microseconds = 0;
  while (history.length < seconds) {
    const before = process.cpuUsage();
    player.engine.render(second, SR);
    const { user, system } = process.cpuUsage(before);
    microseconds += user + system;
    history.push(describeSecond(second));
    record(second);
  }
  return {
    ...summarise(history),
    faults: player.faults.length,
    speed: (seconds * 1e6) / microseconds,
    engineMb: player.engine.memory.cells.byteLength / 2 ** 20,
    processMb: process.resourceUsage().maxRSS / 2 ** 10,
  };
}

/** Each work has a process to itself, so that the memory measured is its own. */
function measureApart(name) {
  const passed = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, value]);
  const command = [...process.execArgv, fileURLToPath(import.meta.url), name, '--child', ...passed];
  return JSON.parse(execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] }));
}

function report(names) {
  const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
  const columns = [
    ['peak', 'peak', 2],
    ['quietest minute, dB', 'quietestMinuteDb', 0],
    ['level range, dB', 'levelRangeDb', 0],
    ['centre range, octaves', 'centreRangeOctaves', 1],
    ['× real time', 'speed', 1],
    ['engine, MB', 'engineMb', 0],
    ['process, MB', 'processMb', 0],
  ];
  const titles = ['work', ...columns.map(([title]) => title), 'verdict'];
  row(titles);
  row(titles.map(() => '---'));
  for (const name of names) {
    const work = measureApart(name);
    const failed = Object.keys(CHECKS).filter((check) => !CHECKS[check](work));
    const figures = columns.map(([, key, digits]) => work[key]?.toFixed(digits) ?? 'not finite');
    row([name, ...figures, failed.length ? `not ${failed.join(', not ')}` : 'holds']);
    if (failed.length) process.exitCode = 1;
  }
}

if (flags.child) console.log(JSON.stringify(await measure(positionals[0])));
else report(positionals.length ? positionals : WORKS);
