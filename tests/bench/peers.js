/** Each work beside its peer: in Node, in Chromium, and in SuperCollider where that is installed. */
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild-wasm';
import { chromium } from 'playwright-core';
import { QUIET, findChromium } from '../support/find-browser.js';
import { dB, energyShare, mean, rms } from '../support/measure.js';
import { faustEntrants, read, starling } from './entrants.js';
import { SR, median, race, record } from './race.js';
import { against, round, table } from './report.js';
import { hasSuperCollider, openSuperCollider } from './supercollider.js';

const WORKS = [
  { name: 'sines', goal: 4, faust: ['sines', 'sines-table'] },
  { name: 'kuramoto', goal: 7 },
  { name: 'fdn', goal: 5 },
  // Its randomness is slow, and differs between the two, so it is heard for longer.
  { name: 'raga', goal: 3, file: '../../snippets/raga.ts', seconds: 180 },
  { name: 'network', goal: 4 },
];

const LISTEN_SECONDS = 20;
const BANDS = [0, 150, 600, 2400, 9600, SR / 2];
const [MOST_LEVEL_DB, MOST_BAND_SHARE] = [2, 0.2];

/** The level, and each band's share of the energy, averaged over seconds. */
function character(samples) {
  const seconds = Array.from({ length: Math.floor(samples.length / SR) - 2 }, (_, i) =>
    samples.subarray((i + 2) * SR, (i + 3) * SR),
  );
  return {
    level: rms(seconds.map(rms)),
    bands: BANDS.slice(1).map((hi, i) => mean(seconds.map((x) => energyShare(x, BANDS[i], hi)))),
  };
}

/** How two sounds differ, marked if they are not of one kind. */
function likeness(ours, theirs) {
  const [a, b] = [ours, theirs].map(character);
  const level = Math.abs(dB(a.level / b.level));
  const bands = Math.max(...a.bands.map((share, i) => Math.abs(share - b.bands[i])));
  return against(
    `${level.toFixed(1)} dB, ${Math.round(100 * bands)}%`,
    level < MOST_LEVEL_DB && bands < MOST_BAND_SHARE,
  );
}

async function openChromium() {
  const entry = fileURLToPath(new URL('race.js', import.meta.url));
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    globalName: 'bench',
    external: ['fs', 'url'],
    logLevel: 'error',
  });
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  return { browser, race: (...args) => page.evaluate((given) => window.bench.race(...given), args) };
}

/** Races `ours` against the fastest of Faust's entrants in one host, which `raceThere` stands for. */
async function duel(ours, candidates, raceThere) {
  const heats = await raceThere(candidates, { rounds: 5, ms: 40 });
  const rival = candidates[heats.indexOf(Math.max(...heats))];
  return { rival, speeds: await raceThere([ours, rival], { rounds: 25, ms: 40 }) };
}

export async function run(only) {
  const inChromium = await openChromium();
  const server = hasSuperCollider() ? openSuperCollider() : undefined;
  const [rows, nativeRows] = [[], []];
  let version;
  for (const {
    name,
    goal,
    faust = [name],
    seconds = LISTEN_SECONDS,
    file = `pieces/${name}.ts`,
  } of WORKS.filter((work) => !only.length || only.includes(work.name))) {
    const [entrant, candidates] = [await starling(read(file)), await faustEntrants(faust)];
    const duels = [await duel(entrant, candidates, race), await duel(entrant, candidates, inChromium.race)];
    const [ours, theirs] = [entrant, duels[0].rival].map((one) => record(one, seconds));
    const cells = ([a, b]) => [round(a), round(b), against(`${(a / b).toFixed(1)}×`, a / b >= goal)];
    version = candidates[0].version;
    rows.push([
      name,
      `${goal}×`,
      ...duels.flatMap(({ speeds }) => cells(speeds)),
      duels.map(({ rival }) => `${rival.name} ${rival.flags}`).join('; '),
      likeness(ours, theirs),
    ]);

    const native = server?.works[name];
    if (!native) continue;
    const rounds = [];
    for (const options = { rounds: 3 }; rounds.length < 7;)
      rounds.push([
        native.speed(),
        ...race([entrant], options),
        ...(await inChromium.race([entrant], options)),
      ]);
    const [b, ...hosts] = [0, 1, 2].map((i) => median(rounds.map((speeds) => speeds[i])));
    nativeRows.push([
      name,
      round(b),
      ...hosts.flatMap((a) => [round(a), against(`${(a / b).toFixed(2)}×`, a >= b)]),
      likeness(ours, native.samples()),
    ]);
  }
  const sound = 'difference in level, in any band';
  table(
    `Times real time beside Faust ${version}; Chromium ${inChromium.browser.version()}`,
    [
      'work',
      'goal',
      'Node: Starling',
      'Faust',
      'ratio',
      'Chromium: Starling',
      'Faust',
      'ratio',
      'Faust’s best settings',
      sound,
    ],
    rows,
  );
  if (server)
    table(
      'Times real time beside scsynth',
      ['work', 'scsynth', 'Starling in Node', 'ratio', 'in Chromium', 'ratio', sound],
      nativeRows,
    );
  else console.log('\nscsynth and sclang are not on PATH, so SuperCollider was not measured.');
  server?.close();
  await inChromium.browser.close();
}
