/** Follows a piece file, and sends each save to the editor's pages as a server-sent event. */
import { watchFile } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename, dirname } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { WATCH, WATCHED_SAMPLES, type Watched } from '../watched.ts';
import { FileError } from './failure.ts';
import { readPiece } from './pieces.ts';
import { findSampleFile } from './samples.ts';

/** Polling sees every way of saving: in place, by renaming, through a link, on a network drive. */
const POLL_MS = 50;
/** Editors empty or remove a file for a moment while they save it. */
const SETTLE_MS = 200;

const PRIVATE = {
  'Cache-Control': 'no-store',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** A site that points its own name at this machine still sends that name as the host. */
function isFromOwnPage({ headers }: IncomingMessage): boolean {
  const { host = '', origin = `http://${host}`, 'sec-fetch-site': site = 'none' } = headers;
  const isLoopback = /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host);
  return isLoopback && origin === `http://${host}` && (site === 'same-origin' || site === 'none');
}

export class Watcher {
  private readonly pages = new Set<ServerResponse>();
  private work = Promise.resolve();

  private constructor(
    private readonly file: string,
    private latest: Watched,
  ) {}

  /** Rejects with a `FileError` if the file cannot be read now. */
  static async open(file: string): Promise<Watcher> {
    const { text, seed } = await readPiece(file);
    return new Watcher(file, { name: basename(file), text, seed, savedAt: Date.now() });
  }

  /** `onSave` is called after the pages have been told. */
  start(onSave: () => Promise<unknown>): void {
    watchFile(this.file, { interval: POLL_MS }, () => {
      this.work = this.work.then(async () => {
        if (await this.reread()) await onSave();
      });
    });
  }

  private async reread(): Promise<boolean> {
    try {
      const first = await readPiece(this.file).catch(() => undefined);
      const { text, seed } = first?.text ? first : await pause(SETTLE_MS).then(() => readPiece(this.file));
      this.latest = { name: this.latest.name, text, seed, savedAt: Date.now() };
      for (const page of this.pages) this.send(page);
      return true;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      console.error(error.message);
      return false;
    }
  }

  private send(page: ServerResponse): void {
    page.write(`data: ${JSON.stringify(this.latest)}\n\n`);
  }

  answer(request: IncomingMessage, response: ServerResponse): void {
    const path = request.url?.slice(1) ?? '';
    const notFound = (): unknown => response.writeHead(404).end();
    if (!isFromOwnPage(request)) response.writeHead(403).end('Only the editor may follow this file.');
    else if (path === WATCH) this.subscribe(response);
    else if (!path.startsWith(WATCHED_SAMPLES)) notFound();
    else this.sendSample(path.slice(WATCHED_SAMPLES.length), request, response).catch(notFound);
  }

  private subscribe(page: ServerResponse): void {
    page.writeHead(200, { ...PRIVATE, 'Content-Type': 'text/event-stream' });
    this.pages.add(page);
    page.on('close', () => this.pages.delete(page));
    this.send(page);
  }

  private async sendSample(
    name: string,
    { method }: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const sample = await findSampleFile(dirname(this.file), decodeURIComponent(name));
    if (!sample) throw new Error(`There is no sample ${name}.`);
    const bytes = method === 'HEAD' ? undefined : await sample.read();
    response
      .writeHead(200, { ...PRIVATE, 'Content-Type': 'application/octet-stream', ETag: `"${sample.version}"` })
      .end(bytes);
  }
}
