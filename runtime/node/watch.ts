/** Follows a piece file, and sends each save to the editor's pages as a server-sent event. */
import { watchFile } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { Watched } from '../watched.ts';
import { FileError } from './failure.ts';
import { readPiece } from './pieces.ts';

/** Polling sees every way of saving: in place, by renaming, through a link, on a network drive. */
const POLL_MS = 50;
/** Editors empty or remove a file for a moment while they save it. */
const SETTLE_MS = 200;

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
    if (!isFromOwnPage(request)) {
      response.writeHead(403).end('Only the editor may follow this file.');
      return;
    }
    response.writeHead(200, {
      'Content-Type': 'text/event-stream',
      'Cache-Control': 'no-store',
      'Cross-Origin-Resource-Policy': 'same-origin',
      'X-Content-Type-Options': 'nosniff',
    });
    this.pages.add(response);
    response.on('close', () => this.pages.delete(response));
    this.send(response);
  }
}
