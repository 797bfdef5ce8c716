import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/node/cli.js');

/** A scratch folder with the given files, in which to run the built command. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'starling-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return {
    folder,
    run: (args, input) =>
      spawnSync(process.execPath, [CLI, ...args], { cwd: folder, input, encoding: 'utf8' }),
    read: (name) => readFileSync(join(folder, name)),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** Starts `starling serve` on a free port. */
export function serve(args = [], { cli = CLI, cwd } = {}) {
  const child = spawn(process.execPath, [cli, 'serve', '--port', '0', '--no-open', ...args], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return new Promise((resolve, reject) => {
    child.on('exit', (code) => reject(new Error(`starling serve exited with ${code}`)));
    child.stdout.on('data', (data) => {
      const url = /http\S+/.exec(String(data))?.[0];
      if (url) resolve({ url, close: () => child.kill() });
    });
  });
}

/** Reads the plain WAV files that Starling writes. */
export function readWav(bytes) {
  const [count, sr, bits] = [bytes.readUInt16LE(22), bytes.readUInt32LE(24), bytes.readUInt16LE(34)];
  const size = bits / 8;
  const frames = bytes.readUInt32LE(40) / size / count;
  const sample = (at) => (bits === 32 ? bytes.readFloatLE(at) : bytes.readIntLE(at, size) / 2 ** (bits - 1));
  const channel = (c) => Float32Array.from({ length: frames }, (_, i) => sample(44 + (i * count + c) * size));
  return { sr, bits, frames, channels: Array.from({ length: count }, (_, c) => channel(c)) };
}
