import { afterAll, describe, expect, test } from 'vitest';
import { readWav, serve, workspace } from '../support/cli.js';
import { between, dB, frequency, peak, worstError } from '../support/measure.js';

const space = workspace({
  'a.ts': 'sine(221.3)*.5',
  'b.ts': 'const gain: number = .25;\nsaw(0);\nsine(221.3)*gain',
  'three.ts': 'sine([100,200,300])*9',
  'noise.ts': 'noise()',
  'bad.ts': '// ¡é!\n  sine(440).lfp(9)',
  'huge.ts': 'noise().delay(1e6)',
  'nan.ts': 'log(sine(1))',
});
afterAll(space.remove);

function render(args, input) {
  const result = space.run(['render', '-o', 'out.wav', '--seconds', '1', ...args], input);
  return { ...result, wav: () => readWav(space.read('out.wav')) };
}
const sine = (i, sr = 48000) => Math.sin((2 * Math.PI * 221.3 * i) / sr);

describe('render', () => {
  test('writes limited stereo', () => {
    const { status, wav } = render(['three.ts']);
    expect([status, wav().sr, wav().frames, wav().channels.length]).toEqual([0, 48000, 48000, 2]);
    expect(dB(peak(wav().channels[0]))).toBeCloseTo(-1, 2);
    expect(dB(peak(wav().channels[0]))).toBeLessThanOrEqual(-1);
  });

  test('--raw writes the channels as they are, as floats', () => {
    const { bits, channels } = render(['three.ts', '--raw']).wav();
    expect([bits, ...channels.map(peak)]).toEqual([32, 9, 9, 9]);
  });

  test.each([22050, 192000])('--rate %i keeps the pitch, and - reads standard input', (rate) => {
    const { sr, channels } = render(['-', '--raw', '--rate', String(rate)], 'sine(221.3)').wav();
    expect(sr).toBe(rate);
    expect(worstError(channels[0], (i) => sine(i, rate))).toBeLessThan(1e-7);
  });

  test('--seed chooses the samples', () => {
    const [one, again, other] = ['1', '1', '-2'].map(
      (seed) => render(['noise.ts', '--raw', '--seed', seed]).wav().channels[0],
    );
    expect([worstError(one, again), worstError(one, other) > 1]).toEqual([0, true]);
  });

  test('--swap with --fade 0 swaps on that very sample and keeps the phase', () => {
    const [x] = render(['a.ts', '--raw', '--fade', '0', '--swap', '0.75=a.ts', '--swap', '0.3001=b.ts']).wav()
      .channels;
    expect(worstError(x, (i) => sine(i) * (i >= 14405 && i < 36000 ? 0.25 : 0.5))).toBeLessThan(1e-7);
  });

  test.each(['bad.ts', 'huge.ts', 'missing.ts'])(
    'a swap to %s leaves the old piece playing, and exits with 1',
    (name) => {
      const { status, stderr, wav } = render(['a.ts', '--raw', '--swap', `0.5=${name}`]);
      expect(status).toBe(1);
      expect(stderr).toMatch(new RegExp(`^${name}:\\d+:\\d+: `));
      expect(frequency(between(wav().channels[0], 0.5))).toBeCloseTo(221.3, 2);
    },
  );

  test('NaN is named and never written', () => {
    const { status, stderr, wav } = render(['nan.ts', '--raw']);
    expect([status, wav().channels[0].every(Number.isFinite)]).toEqual([0, true]);
    expect(stderr).toMatch(/^nan\.ts:1:1: warning .* `log` gave NaN/);
  });

  test('an output that cannot be written is named', () => {
    expect(space.run(['render', 'a.ts', '-o', 'no/such.wav'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no/such.wav'),
    });
  });
});

test('check names each fault by file, line and column', () => {
  expect(space.run(['check', 'a.ts', 'b.ts']).status).toBe(0);
  const { status, stderr, stdout } = space.run(['check', 'bad.ts', 'a.ts']);
  expect([status, stderr, stdout]).toEqual([
    1,
    'bad.ts:2:13: There is no `.lfp` here. Did you mean `lpf`?\n',
    'a.ts: ok\n',
  ]);
});

test.each([
  ['render a.ts', '-o'],
  ['render -o x.wav', 'one piece'],
  ['render a.ts -o x.wav --seconds soon', '--seconds'],
  ['render a.ts -o x.wav --seconds -1', '--seconds'],
  ['render a.ts -o x.wav --rate 8000', '--rate'],
  ['render a.ts -o x.wav --swap b.ts', '--swap'],
  ['render a.ts -o x.wav --loud', '--loud'],
  ['check', 'at least one'],
  ['rendr a.ts', 'rendr'],
  ['serve --port 99999', '--port'],
])('`starling %s` is wrong usage', (line, named) => {
  const { status, stderr } = space.run(line.split(' '));
  expect(status).toBe(2);
  expect(stderr.split('\n')[0]).toContain(named);
});

test('serve answers on loopback, and says when its port is taken', async () => {
  const server = await serve();
  try {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
    expect(await (await fetch(server.url)).text()).toContain('<title>Starling');
    expect(space.run(['--no-open', '--port', new URL(server.url).port])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('in use'),
    });
  } finally {
    server.close();
  }
});
