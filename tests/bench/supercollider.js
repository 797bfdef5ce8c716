/** Times two of the works in SuperCollider's server, rendering offline. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onPath } from '../support/find-browser.js';
import { SR } from './race.js';

// Its saw spans half as much as ours.
const GRAPHS = {
  sines: { seconds: 20, graph: 'Mix.fill(256, { |i| SinOsc.ar(100 + (i * 7.3)) }) / 256' },
  raga: {
    seconds: 200,
    graph: `var heard = LocalIn.ar(1);
      var drone = RLPF.ar(Mix(Saw.ar([200, 302])) / 2, (5 ** LFNoise1.kr(0.125)) * 1000, 1 / 1.7);
      var pitch = Lag.ar((((3 ** LFNoise1.kr(0.125)) * 3000 * heard) + 1).abs, 0.19);
      var mix = (drone + RLPF.ar(Saw.ar(pitch), 1000, 1)) / 5;
      LocalOut.ar(mix);
      mix`,
  },
};
const START_UP_SECONDS = 0.01;

export const hasSuperCollider = () => Boolean(onPath(['scsynth']) && onPath(['sclang']));

/** For each work: `speed()` times one render, less the server's start-up, and `samples()` gives its sound. */
export function openSuperCollider() {
  const folder = mkdtempSync(join(tmpdir(), 'starling-sc-'));
  const score = (name, seconds) => join(folder, `${name}-${seconds}.osc`);
  const lines = Object.entries(GRAPHS).flatMap(([name, { seconds, graph }]) =>
    [START_UP_SECONDS, seconds].map(
      (end) =>
        `Score([[0, ['/d_recv', SynthDef('w', { Out.ar(0, { ${graph} }.value) }).asBytes]], [0, ['/s_new', 'w', 1000]], [${end}, ['/c_set', 0, 0]]]).writeOSCFile("${score(name, end)}");`,
    ),
  );
  writeFileSync(join(folder, 'write.scd'), `${lines.join('\n')}\n0.exit;`);
  const env = { ...process.env, QT_QPA_PLATFORM: 'offscreen', QTWEBENGINE_DISABLE_SANDBOX: '1' };
  execFileSync('sclang', [join(folder, 'write.scd')], { env, stdio: 'ignore', timeout: 60_000 });

  const sound = join(folder, 'out.raw');
  const time = (name, seconds) => {
    const start = performance.now();
    execFileSync(
      'scsynth',
      [
        '-o',
        '1',
        '-i',
        '0',
        '-D',
        '0',
        '-w',
        '1024',
        '-N',
        score(name, seconds),
        '_',
        sound,
        String(SR),
        'raw',
        'float',
      ],
      { stdio: 'ignore' },
    );
    return (performance.now() - start) / 1000;
  };
  const work = ([name, { seconds }]) => [
    name,
    {
      speed: () => seconds / (-time(name, START_UP_SECONDS) + time(name, seconds)),
      samples: () => (time(name, seconds), new Float32Array(Uint8Array.from(readFileSync(sound)).buffer)),
    },
  ];
  return {
    works: Object.fromEntries(Object.entries(GRAPHS).map(work)),
    close: () => rmSync(folder, { recursive: true }),
  };
}
