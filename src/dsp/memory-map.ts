/** The fixed start of memory, where compiled code and the engine talk. Every cell is a double. */

/** Most frames a module renders in one call. */
export const BLOCK = 128;
export const INPUT_CHANNELS = 32;
export const FADE_SLOTS = 64;
export const EVENT_CAPACITY = 1024;
/** An event is its frame followed by this many numbers. */
export const EVENT_FIELDS = 5;

export interface Region {
  /** In bytes. */
  readonly address: number;
  /** In cells. */
  readonly length: number;
}

let end = 0;
function region(length: number): Region {
  const address = end;
  end += Math.ceil(length / 2) * 16;
  return { address, length };
}

export const HOST = {
  /** Takes writes from the spare half of a vector. */
  trash: region(2),
  /** Frames rendered before this block. */
  frame: region(1),
  /** x and y, each from 0 to 1. */
  mouse: region(2),
  /** See `TRANSPORT`. */
  transport: region(4),
  /** For each fade: a frame, its progress at that frame, and its progress per frame. */
  fades: region(3 * FADE_SLOTS),
  /** One block for each channel. */
  input: region(INPUT_CHANNELS * BLOCK),
  /** How many of those channels a device or a file is feeding. */
  inputCount: region(1),
  eventCount: region(1),
  events: region(EVENT_CAPACITY * (EVENT_FIELDS + 1)),
} as const;

/** Cells of `HOST.transport`. The next sample's beat is anchor + frames · bpm / (60 · sr). */
export const TRANSPORT = {
  anchor: 0,
  frames: 1,
  bpm: 2,
  /** When above 0, replaces the piece's tempo. */
  externalBpm: 3,
} as const;

export const HEAP_START = Math.ceil(end / 64) * 64;
