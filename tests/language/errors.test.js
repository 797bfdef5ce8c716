import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/limits.ts';
import { mono, refusal, render } from '../support/render.js';

const ERRORS = [
  ['sien(440)', 'sien', 'Did you mean `sine`?'],
  ['saw(55).lfp(400)', 'lfp', 'Did you mean `lpf`?'],
  ['cutoff=3;saw(55).lpf(cutof)', 'cutof', 'Did you mean `cutoff`?'],
  ['[1,2].summ()', 'summ', 'Did you mean `sum`?'],
  ['kuramoto([1,2],1).phse*2', 'phse', 'Did you mean `phase`?'],
  ['sine(440))', ')', 'Expected'],
  ['"é€😀";sine(440,,)', ',', 'Unexpected'],
  ['sine()', 'sine', '`f` of `sine` is missing'],
  ["sine('a4')", "'a4'", 'must be a number or a signal, not the text "a4"'],
  ['saw(55).lpf(400,1,77)', '77', 'takes 3 arguments, but was given 4'],
  ['sine(NaN)', 'NaN', 'not NaN'],
  ['sine([])', '[', 'no channels'],
  ['x=sine(1);if(x) saw(5)', 'x', '`test ? a : b`'],
  ['x=sine(1);while(x) {}', 'x', '`test ? a : b`'],
  ['sine(1)*"a"', '*', 'Each side of `*`'],
  ['sine(1)+undefined', '+', 'not undefined'],
  ['noise*.1', '*', 'not a function'],
  ['noise', 'noise', 'call it with parentheses'],
  ['[1,2][sine(1)]', 'sine', '`pick`'],
  ['sine([1,2])[2]', '2', 'no channel 2'],
  ['x=3;x(4)', 'x', '`x` is not a function'],
  ['x={};x.a.lpf(3)', 'lpf', 'nothing before `.lpf`'],
  ['dup(sine(1),3)', 'sine', 'must be a plain number, not a signal'],
  ['dup(2.5,3)', '2.5', 'a whole number'],
  ['dup(4,i=>saww(i))', 'saww', 'Did you mean `saw`?'],
  ['fb(y=>{})', 'fb', 'not undefined'],
  ['fb(y=>[y,1])', 'fb', 'Say how many'],
  ['fb(y=>y+[1,2,3],2)', 'fb', 'its function gives 3'],
  ['hadamard(sine([1,2,3]))', 'sine', 'not 3'],
  ['delay(noise(),1,sine(1))', 'delay', '`max` sizes the delay line'],
  ['const saw=saw(1)', 'saw', 'before its declaration'],
  ['throw "up"', 'throw', 'threw "up"'],
  ['import x from "y"', 'i', 'no imports'],
  ['import("fs")', 'import', 'no imports'],
];

describe.each([
  ['JavaScript', 'sine(3)\n'],
  ['TypeScript', 'const n:   number=3; sine(n)\n'],
])('in %s', (_, opening) => {
  test.each(ERRORS)('%s', async (text, at, message) => {
    const refused = await refusal(`${opening};${text}`);
    expect(refused.message).toContain(message);
    expect(refused.from).toBeGreaterThan(opening.length);
    expect(refused.at.slice(0, at.length)).toBe(at);
  });
});

describe('a piece that would not end', () => {
  test.each([
    ['for(;;);', 'endless loop'],
    ['for(;;) try { for(;;); } catch {}', 'endless loop'],
    ['dup(2,_=>{for(;;);})', 'endless loop'],
    ['/(a+)+$/.test("a".repeat(60)+"b")', 'endless loop'],
    ['while(1) new Array(1e6).fill(0)', 'endless loop'],
    ['f=x=>f(x)+1;f(1)', 'endless recursion'],
    ['f=y=>fb(f);f()', 'endless recursion'],
    ['a=[];a[0]=a;sine(a)', 'endless recursion'],
    ['a=[];for(;;)a.push(new Float64Array(4e6))', 'MB while being evaluated'],
    ['s="x";for(;;)s+=s', 'MB while being evaluated'],
    ['[].indexOf.call({length:2**53},1)', 'endless loop'],
  ])('%s is refused, and the next piece plays', async (text, message) => {
    const options = { deadline: message === 'endless loop' };
    const refused = await refusal(`sine(3);\n${text}`, options);
    expect(refused.message).toMatch(message);
    expect(refused.from).toBeGreaterThan(8);
    expect((await mono('time+2', 0.001, options))[0]).toBe(2);
  });
});

describe('limits', () => {
  test.each(
    [
      [`//${'é'.repeat(LIMITS.textBytes / 2)}`, 'too long'],
      [`dup(${LIMITS.channels + 1},1)`, `at most ${LIMITS.channels}`],
      ['x=sine(dup(8000,1));[x,x]', `at most ${LIMITS.channels} channels`],
      ['noise().delay(1e5)', 'more than 1024 MB'],
      ['noise().delay(1/0)', 'more than 1024 MB'],
      ['noise().delay(dup(1000,20))', 'more than 1024 MB'],
      ['x=sine(dup(8000,1));for(i=0;i<99;i++)x*=x', 'too large'],
      ['sine([1,2]).out(63)', 'at most 64 outputs'],
      ['('.repeat(50000), /nested too deeply|Unexpected|stack/],
    ].map(([text, message]) => [text.slice(0, 40), text, message]),
  )('%s is refused', async (_, text, message) => {
    expect((await refusal(text)).message).toMatch(message);
  });

  test.each([
    ['256 KB of text', `${'// a comment\n'.repeat(21000)}time+1`],
    ['4,096 channels', 'mean(dup(4096,i=>sine(i,.25)))'],
    ['512 MB of state', 'x=time+1;sum(x.delay(dup(64,i=>20+i/100)))+x'],
    ['a sum of 1,000 written terms', `(${Array(1000).fill('sine(1,.25)').join('+')})/1000`],
  ])('%s is within them', async (_, text) => expect((await render(text, 0.001))[0][0]).toBeCloseTo(1, 5));
});

describe('there is nothing to reach', () => {
  test.each([
    'fetch',
    'XMLHttpRequest',
    'WebSocket',
    'localStorage',
    'indexedDB',
    'document',
    'window',
    'process',
    'require',
    'Date',
  ])('%s', async (name) => {
    expect(await refusal(`sine(1);${name}.x`)).toMatchObject({
      at: name,
      message: expect.stringContaining('no page, network, storage'),
    });
    expect(
      (await mono(`time+(typeof sine.constructor('return this')().${name}=='undefined')`, 0.001))[0],
    ).toBe(1);
  });
});
