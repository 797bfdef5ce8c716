/** The names and text of the files that the page writes. */

/** A name that every file system takes. */
export function fileStem(name = ''): string {
  const safe = name.replace(/\.(ts|js|txt)$/i, '').replace(/[\p{Cc}<>:"/\\|?*]+/gu, '-');
  return [...safe.replace(/^[\s.-]+|[\s.]+$/g, '')].slice(0, 60).join('') || 'starling';
}

/** The local date and time, for a file's name. */
export function timeStamp(): string {
  const local = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace('T', ' ').replaceAll(':', '.');
}

/** A file has nowhere but its text to keep a seed. */
export const fileText = ({ text, seed }: { text: string; seed?: number }): string =>
  seed ? `seed(${seed});\n${text}` : text;

/** Whether dropped files are a piece to open, and not samples. */
export const isOnePiece = (files: ArrayLike<File>): boolean =>
  files.length === 1 && /\.(ts|js|txt|scd)$/i.test(files[0].name);
