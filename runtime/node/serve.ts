/** `starling serve`: the built editor, on loopback only. */
import { existsSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import openBrowser from 'open';
import sirv from 'sirv';
import { makeLink } from '../../src/link/link.ts';
import { WATCH } from '../watched.ts';
import { DEFAULT_PORT, HOST, editorAddress } from './address.ts';
import { FileError, UsageError } from './failure.ts';
import { numberFlag, readFlags } from './flags.ts';
import { isLinkArgument, readPiece } from './pieces.ts';
import { Watcher } from './watch.ts';

function listen(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const reason = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.message})`;
      reject(new FileError(`starling: port ${port} ${reason}. Choose another with --port.`));
    });
    server.listen(port, HOST, () => resolve((server.address() as AddressInfo).port));
  });
}

function editorFiles(): RequestListener {
  const folder = fileURLToPath(new URL(/* @vite-ignore */ '../editor', import.meta.url));
  if (!existsSync(folder))
    throw new FileError('starling: the editor has not been built. Run `npm run build`.');
  return sirv(folder, { dev: true, etag: true, gzip: true });
}

function routes(files: RequestListener, watcher?: Watcher): RequestListener {
  return (request, response) => {
    const path = request.url ?? '/';
    // Some apps encode a link's #, and the piece arrives as a path.
    const encodedLink = /^\/%(?:25)*23(v\w+)/.exec(path);
    if (encodedLink) response.writeHead(302, { Location: `/#${encodedLink[1]}` }).end();
    else if (watcher && path === '/') response.writeHead(302, { Location: `/?${WATCH}` }).end();
    else if (!path.startsWith(`/${WATCH}`)) files(request, response);
    else if (watcher) watcher.answer(request, response);
    else response.writeHead(404).end();
  };
}

export async function serve(args: string[]): Promise<boolean> {
  const { values, positionals } = readFlags(args, {
    port: { type: 'string', default: String(DEFAULT_PORT) },
    'no-open': { type: 'boolean' },
  });
  const piece = positionals.at(0);
  if (positionals.length > 1) throw new UsageError('serve takes at most one piece.');
  const wanted = numberFlag('--port', values.port, { min: 0, max: 65535, whole: true });
  const isFile = piece !== undefined && piece !== '-' && !isLinkArgument(piece);
  const watcher = isFile ? await Watcher.open(piece) : undefined;
  const shared = piece !== undefined && !isFile ? await readPiece(piece) : undefined;

  const home = editorAddress(await listen(createServer(routes(editorFiles(), watcher)), wanted));
  const url = shared ? makeLink(shared, home) : home;
  console.log(`Starling is at ${url}`);
  if (isFile) {
    console.log(`Each save of ${piece} is evaluated there.`);
    // Its user is looking at their own editor, so faults are printed here as well.
    watcher?.start(async () => (await import('./check.ts')).check(['--', piece]).catch(console.error));
  }
  if (!values['no-open'])
    await openBrowser(url).catch(() =>
      console.error('No browser could be opened; go to that address yourself.'),
    );
  return true;
}
