import { existsSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { PieceError, render } from '../../runtime/node/api.ts';
import { readWav, serve, workspace } from '../support/cli.js';
import { peak } from '../support/measure.js';

const PIECE = '// 椋鳥\nnoise().lpf(900)*.3';
const place = workspace({
  'piece.ts': PIECE,
  'next.ts': 'noise().lpf(300)*.3',
  'theirs.scd': 'SinOsc.ar(440)',
});
afterAll(() => place.remove());

function rendered(args, input) {
  const { status, stderr } = place.run(
    ['render', ...args, '-o', 'out.wav', '--seconds', '0.1', '--raw'],
    input,
  );
  expect([status, stderr]).toEqual([0, '']);
  return readWav(place.read('out.wav')).channels;
}

test('a link renders as its piece does, with its seed, from any host', () => {
  expect(place.run(['link', 'piece.ts']).stdout).toMatch(/^http:\/\/127\.0\.0\.1:5140\/#v1\w+\n$/);
  const link = place.run(['link', 'piece.ts', '--seed', '9', '--base', 'https://example.org/s/']).stdout;
  expect(link).toMatch(/^https:\/\/example\.org\/s\/#v1/);
  const expected = rendered(['piece.ts', '--seed', '9']);
  expect(rendered([`${link.trim()}?si=1).`])).toEqual(expected);
  expect(rendered(['-'], link)).toEqual(expected);
  expect(rendered([link.trim(), '--seed', '0'])).not.toEqual(expected);

  const cut = place.run(['render', link.slice(0, -6), '-o', 'cut.wav']);
  expect(cut).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^<link>:1:1: This link is cut off/),
  });
});

test.each([
  [['link', '-'], 0, '<stdin>:1:1: warning: It is empty'],
  [['link'], 2, 'exactly one piece'],
  [['link', 'piece.ts', '--base', 'example.org'], 2, '--base needs'],
  [['serve', 'absent.ts', '--no-open'], 1, 'absent.ts:1:1: It cannot be read'],
])('starling %j says what is wrong', (args, status, message) => {
  expect(place.run(args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test('SuperCollider code is pointed to a page that exists', () => {
  expect(existsSync(/ in (.*supercollider\.md)/.exec(place.run(['check', 'theirs.scd']).stderr)[1])).toBe(
    true,
  );
});

test('the API renders the samples of the command line, and says where a piece is at fault', async () => {
  const swaps = [{ at: 0.05, text: 'noise().lpf(300)*.3' }];
  const { channels } = await render(PIECE, { seconds: 0.1, raw: true, seed: 9, swaps });
  expect(peak(channels[0])).toBeGreaterThan(0.01);
  expect(channels).toEqual(rendered(['piece.ts', '--seed', '9', '--swap', '0.05=next.ts']));

  const input = [Float32Array.of(0.5, 0.25)];
  expect((await render('input()*2', { seconds: 3 / 48000, raw: true, input })).channels).toEqual([
    Float32Array.of(1, 0.5, 0),
  ]);

  const error = await render('\n  sinn(1)', { seconds: 1 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(PieceError);
  expect(error).toMatchObject({ line: 2, column: 3, from: 3, to: 7 });
  await expect(render(PIECE, { seconds: NaN })).rejects.toThrow('`seconds` must be a number');
});

test('the API reads samples only from a folder that it is given', async () => {
  const [sound] = rendered(['piece.ts']);
  const options = { seconds: 0.1, raw: true };
  const { channels } = await render("sample('out')", { ...options, folder: place.folder });
  expect(peak(channels[0])).toBeCloseTo(peak(sound), 2);
  await expect(render("sample('out')", options)).rejects.toThrow('no sample');
});

test('a watched file and the sounds beside it go to the editor’s own page and to no other site', async () => {
  writeFileSync(join(place.folder, 'beside.wav'), 'sound');
  const server = await serve(['piece.ts'], { cwd: place.folder });
  const { host, port } = new URL(server.url);
  const ask = (path, headers) =>
    new Promise((resolve, reject) => {
      const answered = (response) => {
        const done = (body = '') => (resolve([response.statusCode, String(body)]), response.destroy());
        response.once('data', done).once('end', done);
      };
      get({ host: '127.0.0.1', port, path, headers }, answered).on('error', reject);
    });
  try {
    const own = { origin: `http://${host}`, 'sec-fetch-site': 'same-origin' };
    expect(await ask('/watch', own)).toEqual([200, expect.stringContaining('椋鳥')]);
    expect(await ask('/watch/samples/beside', own)).toEqual([200, 'sound']);
    for (const name of ['next.ts', '..%2Fbeside.wav', '%'])
      expect(await ask(`/watch/samples/${name}`, own)).toEqual([404, '']);
    const others = [
      { origin: 'https://example.org' },
      { host: `example.org:${port}` },
      { 'sec-fetch-site': 'cross-site' },
      { 'sec-fetch-site': 'same-site' },
    ];
    for (const path of ['/watch', '/watch/samples/beside'])
      for (const headers of others)
        expect(await ask(path, headers)).toEqual([403, expect.stringContaining('Only the editor')]);
  } finally {
    server.close();
  }
});
