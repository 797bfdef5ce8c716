/** `starling serve`: the built editor, on loopback only. */
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import openBrowser from 'open';
import sirv from 'sirv';
import { FileError, UsageError } from './failure.ts';
import { numberFlag, readFlags } from './flags.ts';

const HOST = '127.0.0.1';
/** Fixed, because the browser files saved pieces under the address. */
const DEFAULT_PORT = 5140;

function listen(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const reason = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.message})`;
      reject(new FileError(`starling: port ${port} ${reason}. Choose another with --port.`));
    });
    server.listen(port, HOST, () => resolve((server.address() as AddressInfo).port));
  });
}

export async function serve(args: string[]): Promise<boolean> {
  const { values, positionals } = readFlags(args, {
    port: { type: 'string', default: String(DEFAULT_PORT) },
    'no-open': { type: 'boolean' },
  });
  if (positionals.length) throw new UsageError(`There is no command "${positionals[0]}".`);
  const wanted = numberFlag('--port', values.port, { min: 0, max: 65535, whole: true });
  const folder = fileURLToPath(new URL(/* @vite-ignore */ '../editor', import.meta.url));
  if (!existsSync(folder))
    throw new FileError('starling: the editor has not been built. Run `npm run build`.');
  const port = await listen(createServer(sirv(folder, { dev: true, etag: true })), wanted);
  const url = `http://${HOST}:${port}/`;
  console.log(`Starling is at ${url}`);
  if (!values['no-open'])
    await openBrowser(url).catch(() =>
      console.error('No browser could be opened; go to that address yourself.'),
    );
  return true;
}
