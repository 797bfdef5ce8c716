import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/limits.ts';
import { writeBytes, writeNumber } from '../../src/link/base62.ts';
import { LinkError, holdsPiece, makeLink, readLink } from '../../src/link/link.ts';

const BASE = 'https://example.org/starling/';

/** Links like these have been posted. Add to this list; never change it. */
const POSTED = [
  ['#v1t000DAmj90td1pkuT8jM3dmfZnm', { text: 'sine(440)*.2', seed: 0 }],
  ['#v1t000UGjb33sgEw8xXdUOJnhlrJGxBTsDhMNPcNxZ5P0Va93sFXN', { text: '// 椋鳥 🐦\nnoise()*.1', seed: -7.5 }],
  [
    '#v1z000VjMBI4OVYggTep9B48XtImi5Wui0YL6iDf0bJ81Uxe632Luy',
    { text: 'sine(220)*.1+sine(330)*.1+sine(440)*.1+sine(550)*.1', seed: 42 },
  ],
];
const [FRAGMENT, PIECE] = POSTED[2];
const LINK = BASE + FRAGMENT;

/** Writes a link as the manual describes, with another deflater and no limit. */
function forge(content) {
  const body = deflateRawSync(content);
  let hash = 0x811c9dc5n;
  for (const byte of body) hash = ((hash ^ BigInt(byte)) * 0x01000193n) % 2n ** 32n;
  return `${BASE}#v1z${writeNumber(BigInt(body.length), 4)}${writeNumber(hash, 4)}${writeBytes(body)}`;
}

test.each(POSTED)('the posted link %s still opens', (fragment, piece) => {
  expect(readLink(BASE + fragment)).toEqual(piece);
});

test('any Unicode and any seed come back from a link of letters and digits', () => {
  const seeds = fc.double({ noNaN: true, noDefaultInfinity: true }).map((seed) => seed || 0);
  const survives = (text, seed) => {
    const link = makeLink({ text, seed }, `${BASE}#old`);
    expect(link.slice(BASE.length)).toMatch(/^#[0-9A-Za-z]+$/);
    expect(readLink(link)).toEqual({ text, seed });
  };
  fc.assert(fc.property(fc.string({ unit: 'binary', maxLength: 200 }), seeds, survives), { seed: 1 });
  survives('\ufeff\r\n\0👩‍👩‍👧', 0);
});

test('a piece is compressed only where that is shorter', () => {
  expect(makeLink({ text: 'sine(440)' }, '')).toMatch(/^#v1t.{22}$/);
  expect(makeLink({ text: 'sine(440)+'.repeat(100) }, '')).toMatch(/^#v1z.{20,60}$/);
});

test.each([
  ['a query before the fragment', `${BASE}?utm_source=chat&v2=x${FRAGMENT}`],
  ['a query after it', `${LINK}?utm_source=chat&fbclid=IwAR0`],
  ['a parameter after it', `${LINK}&si=abc#_=_`],
  ['a text fragment', `${LINK}:~:text=sine`],
  ['an encoded #', LINK.replace('#', '%23')],
  ['every letter encoded', BASE + FRAGMENT.replace(/./g, (c) => `%${c.charCodeAt(0).toString(16)}`)],
  ['two redirects', `https://example.com/?u=${encodeURIComponent(encodeURIComponent(LINK))}&h=1`],
  ['a wrapped line', `${LINK.slice(0, 50)}\r\n ${LINK.slice(50, 60)}%E2%80%8B${LINK.slice(60)}`],
  ['words after it', `${LINK} so good`],
  ...[...'.,!?)]>*_-…”%'].map((mark) => [`a trailing ${mark}`, LINK + mark]),
])('a link survives %s', (_, link) => {
  expect(readLink(link)).toEqual(PIECE);
});

test('a link that is cut off anywhere says so', () => {
  for (let end = BASE.length; end < LINK.length; end++)
    for (const after of ['', '…', '?utm_source=chat'])
      expect(() => readLink(LINK.slice(0, end) + after)).toThrow('cut off');
});

test('no changed character passes for another piece', () => {
  for (let at = BASE.length + 1; at < LINK.length; at++) {
    const changed = LINK.slice(0, at) + (LINK[at] === '5' ? '6' : '5') + LINK.slice(at + 1);
    expect(() => readLink(changed)).toThrow(LinkError);
  }
});

test('a link from a later version says so, and other fragments are not pieces', () => {
  expect(() => readLink(LINK.replace('#v1', '#v12'))).toThrow('newer Starling');
  expect([BASE, `${BASE}#`, `${BASE}#voices`, `${BASE}?v1t=3`].some(holdsPiece)).toBe(false);
});

test('the size limit holds both ways, to the byte', () => {
  const text = ' '.repeat(LIMITS.textBytes);
  expect(readLink(forge(`5\n${text}`))).toEqual({ text, seed: 5 });
  expect(readLink(makeLink({ text }, BASE)).text).toHaveLength(LIMITS.textBytes);
  expect(() => makeLink({ text: `${text} ` }, BASE)).toThrow('too long');
  expect(() => readLink(forge(`\n${text} `))).toThrow('too long');
  expect(() => readLink(forge(`\n${text.repeat(40)}`))).toThrow('too long');
});
