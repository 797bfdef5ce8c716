/** Undoes what word processors and chat apps do to code. The result has the same length, so places still hold. */
export const cleanText = (text: string): string => text.replace(/\ufeff/g, ' ');
