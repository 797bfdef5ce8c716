import { readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NotText, decodePiece } from '../../runtime/decode-piece.ts';
import { cleanText } from '../../src/language/clean.ts';
import { peak } from '../support/measure.js';
import { mono, refusal } from '../support/render.js';

const CLEAN = `f = x => sine(x - 1e-3).id("a")\nf(440).id('b') * -.5`;

const PASTED = {
  'curly quotes': CLEAN.replace('"a"', '“a”').replace("'b'", '‘b’'),
  'German and half-curled quotes': CLEAN.replace('"a"', '„a“').replace("'b'", "'b’"),
  'non-breaking spaces': CLEAN.replaceAll(' ', '\u00a0'),
  'a zero-width space after every character': CLEAN.replace(/"a"|'b'|[^]/g, '$&\u200b'),
  'soft hyphens and direction marks': `\u200e${CLEAN.replace('sine', 'si\u00adne')}\u200f`,
  'a Unicode minus': CLEAN.replaceAll('-', '−'),
  'en dashes and a times sign': CLEAN.replaceAll('-', '–').replace('*', '×'),
  'full-width brackets': CLEAN.replaceAll('(', '（').replaceAll(')', '）'),
  'a fence': `\`\`\`ts\n${CLEAN}\n\`\`\`\n`,
  'a fence on the same line': `\`\`\`${CLEAN}\`\`\``,
  'a fence of tildes': `~~~js\n${CLEAN}\n~~~`,
  'inline code': `\`${CLEAN}\` #starling`,
  hashtags: `${CLEAN} #starling #música #140`,
  'all at once': `\ufeff\`\`\`js\r\n${CLEAN.replace('"a"', '“a”').replace('\n', '\r\n')}\r\n\`\`\`\r\n#starling\r\n`,
};

test.each(Object.entries(PASTED))('a piece with %s plays the same samples', async (_, text) => {
  const expected = await mono(CLEAN, 0.01);
  expect(peak(expected)).toBeCloseTo(0.5, 2);
  expect(await mono(text, 0.01)).toEqual(expected);
});

test.each([
  'x = "“a” − b\u00a0\u200b #tag"',
  "x = 'it’s' // “so” − #tag",
  'x = `− ${ {a: "−"}.a + `’${1}–` } “ #tag\n```'.slice(0, -2),
  'x = /[“/−]’/.test("a") ? 1 / 2 : 3 / "−".length',
  'class A {\n  #x\n  #y = 1\n}',
  '/*\n```\n− #tag\n*/ x = ~~~1',
  'π = 3; größe = 2',
])('valid code is left alone: %s', (text) => {
  expect(() => new Function(text)).not.toThrow();
  expect(cleanText(text)).toBe(text);
});

test('the shipped pieces are left alone', () => {
  const folder = new URL('../../snippets/', import.meta.url);
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.ts'))) {
    const text = readFileSync(new URL(name, folder), 'utf8');
    expect(cleanText(text)).toBe(text);
  }
});

test('cleaning keeps the length of any text', () => {
  const unit = fc.constantFrom(...'a1 \n\r"\'`“”‘’−\u200b\u{e0001}#/*\\${}()~😀', '```', '${');
  const sameLength = (text) => cleanText(text).length === text.length;
  fc.assert(fc.property(fc.string({ unit, maxLength: 40 }), sameLength), { seed: 1, numRuns: 3000 });
});

test('an error in pasted text is at its own place', async () => {
  expect(await refusal('```ts\nsi\u200bne(−1) + sinn(2)\n```')).toMatchObject({ at: 'sinn' });
});

const TEXT = '// café “€” – Œ\r\nsine(440)';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)).buffer);

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE with no mark', utf16(TEXT)],
  ['UTF-16BE with no mark', utf16(TEXT).swap16()],
  ['UTF-32LE', utf32(`\ufeff${TEXT}`)],
  ['UTF-32BE', utf32(`\ufeff${TEXT}`).swap32()],
  ['Windows-1252', Buffer.from('// caf\xe9 \x93\x80\x94 \x96 \x8c\r\nsine(440)', 'latin1')],
])('a file in %s is decoded', (_, bytes) => {
  expect(decodePiece(bytes)).toEqual({ text: TEXT });
});

test('a guessed code page is pointed out where it could be heard', () => {
  expect(decodePiece(Buffer.from('sine("\xe9".charCodeAt(0))', 'latin1')).doubt).toMatchObject({ offset: 6 });
});

test.each([
  ['not a text file', Buffer.from('RIFF\x24\0\0\0WAVEfmt \x10\0\0\0\x01\0\x02\0', 'latin1')],
  ['plain text', Buffer.from('{\\rtf1\\ansi sine(440)}')],
  ['too long', Buffer.alloc(3 * 2 ** 20, ' ')],
])('a file that cannot be a piece is refused: %s', (reason, bytes) => {
  expect(() => decodePiece(bytes)).toThrow(NotText);
  expect(() => decodePiece(bytes)).toThrow(reason);
});
