/** Why the browser refused to store something, as the start of a sentence. */
export const storageTrouble = (error: unknown): string =>
  (error as Error | undefined)?.name === 'QuotaExceededError'
    ? 'The browser’s storage is full'
    : 'The browser’s storage is blocked';
