/** What a piece may ask for. Past any of these it is refused before it plays. */
export const LIMITS = {
  textBytes: 512 * 1024,
  channels: 8192,
  /** One node is one operation on one channel. */
  nodes: 400_000,
  stateBytes: 1024 * 2 ** 20,
  hardwareChannels: 64,
  sandboxBytes: 256 * 2 ** 20,
  evaluationMs: 1500,
  minRate: 22_050,
  maxRate: 192_000,
} as const;

/** A piece stuck in one of the interpreter's own functions misses its deadline, and its host then stops it by force. */
export const HARD_STOP_MS = LIMITS.evaluationMs + 250;
export const ENDLESS = `The piece was still being evaluated after ${LIMITS.evaluationMs / 1000} s. Is there an endless loop?`;

/** State past the range of a 32-bit float counts as infinite: a runaway loop would take minutes to come down from higher. */
export const LARGEST_STATE = 3.4e38;

export const DEFAULT_FADE_SECONDS = 0.02;
export const DEFAULT_BPM = 120;
export const BEATS_PER_BAR = 4;
