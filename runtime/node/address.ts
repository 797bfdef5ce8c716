/** Where `starling serve` listens. */
export const HOST = '127.0.0.1';
/** Fixed, because the browser files saved pieces under the address. */
export const DEFAULT_PORT = 5140;

export const editorAddress = (port = DEFAULT_PORT): string => `http://${HOST}:${port}/`;
