/** What a piece's first line says about it. */
export function blurbOf(text: string): { line: string; credit: string | undefined } {
  const comment = /^\s*\/\/(.*)/.exec(text)?.[1].trim() ?? '';
  const credited = /^(.*?)\.?\s*\((after .+)\)\.?$/.exec(comment);
  return credited ? { line: `${credited[1]}.`, credit: credited[2] } : { line: comment, credit: undefined };
}
