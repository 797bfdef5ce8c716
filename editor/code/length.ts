/** How long a piece is as a post. */
import { nodesNamed, parse, type Tree } from './syntax.ts';

export const POST_LIMITS = [140, 280] as const;

/** The code points that a tweet counts as one character: Latin, Greek, Cyrillic and so on, and some punctuation. */
const NARROW = /[^\u1100-\u1fff\u200e\u200f\u2020-\u2031\u2038-\u{10ffff}]/gu;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f|\p{Emoji_Modifier}/u;
const graphemes = Intl.Segmenter && new Intl.Segmenter();

/** Space around the text is dropped, accents are composed, and an emoji or a CJK character counts as two. */
export function postedLength(text: string): number {
  const posted = text.trim().normalize('NFC');
  const weigh = (part: string): number => 2 * [...part].length - (part.match(NARROW)?.length ?? 0);
  if (!graphemes || !EMOJI.test(posted)) return weigh(posted);
  let length = 0;
  for (const { segment } of graphemes.segment(posted)) length += EMOJI.test(segment) ? 2 : weigh(segment);
  return length;
}

/** The text without its comments, the space before them, or the lines that held nothing else. */
export function withoutComments(text: string, tree: Tree = parse(text)): string {
  let [result, cursor] = ['', 0];
  for (const { from, to } of nodesNamed(tree, ['LineComment', 'BlockComment'])) {
    const before = text.slice(cursor, from);
    const endsLine = to === text.length || text[to] === '\n';
    result += endsLine ? before.replace(/\n?[ \t]*$/, '') : before;
    cursor = to;
  }
  return result + text.slice(cursor);
}
