/** A WAV file that grows on disk, in a worker. Its header is kept true, so it plays even after a crash. */
import { mostWavFrames, wavData, wavDataBytes, wavHeader, type WavFormat } from '../../runtime/wav.ts';
import { storageTrouble } from '../keeping/trouble.ts';

/** Only workers have this, so the DOM's types leave it out. */
interface DiskAccess {
  write(bytes: Uint8Array, options: { at: number }): number;
  close(): void;
}

interface Disk {
  readonly handle: FileSystemFileHandle;
  readonly access: DiskAccess;
}

/** Nothing more can be added; what is there is whole. */
export class FileFull extends Error {}

async function openDisk(folder: string, name: string): Promise<Disk> {
  const root = await navigator.storage.getDirectory();
  const directory = await root.getDirectoryHandle(folder, { create: true });
  const handle = await directory.getFileHandle(name, { create: true });
  const access = await (
    handle as unknown as { createSyncAccessHandle(): Promise<DiskAccess> }
  ).createSyncAccessHandle();
  return { handle, access };
}

export class WavFile {
  frames = 0;
  /** With no private file system, as in some private windows, the browser holds the sound as blobs. */
  private readonly blobs: Blob[] = [];

  private constructor(
    private readonly format: WavFormat,
    private readonly disk: Disk | undefined,
  ) {}

  static async create(folder: string, name: string, format: WavFormat): Promise<WavFile> {
    return new WavFile(format, await openDisk(folder, name).catch(() => undefined));
  }

  get isOnDisk(): boolean {
    return this.disk !== undefined;
  }

  private get size(): number {
    return wavHeader(this.format, 0).length + wavDataBytes(this.format, this.frames);
  }

  /** Throws `FileFull`. */
  append(channels: readonly Float32Array[], frames: number): void {
    if (this.frames + frames > mostWavFrames(this.format))
      throw new FileFull('A WAV file holds at most 4 GB');
    const data = wavData(this.format, channels, frames);
    if (this.disk) this.writeToDisk(this.disk.access, data, this.frames + frames);
    else this.blobs.push(new Blob([data]));
    this.frames += frames;
  }

  private writeToDisk(access: DiskAccess, data: Uint8Array, totalFrames: number): void {
    try {
      if (access.write(data, { at: this.size }) !== data.length)
        throw new DOMException('', 'QuotaExceededError');
      access.write(wavHeader(this.format, totalFrames), { at: 0 });
    } catch (error) {
      throw new FileFull(storageTrouble(error));
    }
  }

  async finish(): Promise<Blob> {
    const header = wavHeader(this.format, this.frames);
    this.disk?.access.close();
    const sound = this.disk
      ? [(await this.disk.handle.getFile()).slice(header.length, this.size)]
      : this.blobs;
    return new Blob([header, ...sound], { type: 'audio/wav' });
  }
}
