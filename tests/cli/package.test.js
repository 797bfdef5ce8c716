import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch } from '../support/browser.js';
import { ROOT, readWav, serve, workspace } from '../support/cli.js';
import { staticHost } from '../support/hosts.js';
import { frequency } from '../support/measure.js';

const INSTALL_MS = 400_000;
const APP = {
  'package.json': '{"private":true,"type":"module"}',
  'piece.ts': 'const f: number = 330;\nsine(f)*.3',
};

/** Without what `npm test` and Vitest have set, as in a user's shell. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|NODE_ENV|GIT_)/.test(name),
  ),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const install = ({ folder }, source) =>
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);

const [packed, cloned, repository] = [workspace(APP), workspace(APP), workspace()];
let session;

beforeAll(async () => {
  run(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', packed.folder);
  install(packed, `./${readdirSync(packed.folder).find((name) => name.endsWith('.tgz'))}`);
  session = await launch();
}, INSTALL_MS);

afterAll(async () => {
  await session?.close();
  for (const place of [packed, cloned, repository]) place.remove();
});

async function expectWorkingCommand(place) {
  const cli = join(place.folder, 'node_modules/.bin/starling');
  run(place.folder, cli, 'render', 'piece.ts', '-o', 'out.wav', '--seconds', '0.5');
  expect(frequency(readWav(place.read('out.wav')).channels[0].subarray(4800))).toBeCloseTo(330, 1);

  const server = await serve([], { cli, cwd: place.folder });
  try {
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(server.url)).text())[1];
    expect(await (await fetch(new URL(script, server.url))).text()).toContain('AudioContext');
  } finally {
    server.close();
  }
}

test('installed from `npm pack`, starling renders and serves', () => expectWorkingCommand(packed));

test('installed from a git URL, starling renders and serves', { timeout: INSTALL_MS }, async () => {
  const filter = (path) => !['node_modules', 'dist', '.git'].includes(basename(path));
  cpSync(ROOT, repository.folder, { recursive: true, filter });
  const git = (...args) =>
    run(repository.folder, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.org', ...args);
  git('init');
  git('add', '.');
  git('commit', '--no-verify', '--no-gpg-sign', '-m', 'Test');
  install(cloned, `git+${pathToFileURL(repository.folder)}`);
  await expectWorkingCommand(cloned);
});

const examples = [...readFileSync(join(ROOT, 'docs/api.md'), 'utf8').matchAll(/```ts\n([^]*?)```/g)].map(
  (match) => match[1],
);

test('the manual’s examples pass the installed types, and the one for Node runs', () => {
  const misuse = `import { render } from 'starling-live/node';\n// @ts-expect-error It needs a length.\nawait render('sine(1)', {});`;
  const files = [...examples, misuse].map(
    (text, i) => (writeFileSync(join(packed.folder, `use-${i}.ts`), text), `use-${i}.ts`),
  );
  run(
    packed.folder,
    process.execPath,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    ...files,
  );
  const inNode = examples.findIndex((text) => text.includes('starling-live/node'));
  expect(run(packed.folder, process.execPath, `use-${inNode}.js`)).toMatch(/^2 96000\n/);
});

/** Runs in the page, with the library's exports. */
async function useLibrary({ createPlayer, PieceError }) {
  const context = new AudioContext();
  const player = await createPlayer(context);
  const analyser = player.output.connect(new AnalyserNode(context, { fftSize: 8192 }));
  const hear = async () => {
    for (const until = context.currentTime + 0.4; context.currentTime < until;)
      await new Promise((resolve) => setTimeout(resolve, 20));
    const wave = new Float32Array(analyser.fftSize);
    analyser.getFloatTimeDomainData(wave);
    return [...wave];
  };
  await player.play('sine(440)*.2');
  const first = await hear();
  await player.play('sine(660 as number)*.2');
  const error = await player.play('\n  sinn(1)').catch((thrown) => thrown);
  const second = await hear();
  player.close();
  return {
    sr: context.sampleRate,
    first,
    second,
    refusal: [error instanceof PieceError, error.line, error.column],
  };
}

const pageImporting = (from) =>
  `<!doctype html><button>Go</button><script type="module">import * as library from '${from}';
  document.querySelector('button').onclick = () => (window.result = (${useLibrary})(library));</script>`;

test.each(['no bundler', 'Vite'])(
  'the installed player plays and swaps in a page with %s',
  async (bundler) => {
    const isBundled = bundler === 'Vite';
    const from = isBundled ? 'starling-live' : './node_modules/starling-live/dist/browser/starling.js';
    writeFileSync(join(packed.folder, 'index.html'), pageImporting(from));
    if (isBundled) await build({ root: packed.folder, base: './', configFile: false, logLevel: 'error' });
    const host = await staticHost(join(packed.folder, isBundled ? 'dist' : ''), '/app/');
    const page = await session.browser.newPage();
    try {
      await page.goto(host.url);
      await page.click('button');
      const { sr, first, second, refusal } = await page.evaluate(() => window.result);
      expect([first, second].map((wave) => frequency(wave, sr))).toEqual([
        expect.closeTo(440, 0),
        expect.closeTo(660, 0),
      ]);
      expect(refusal).toEqual([true, 2, 3]);
    } finally {
      await page.close();
      host.close();
    }
  },
);
