import { describe, expect, test } from 'vitest';
import { component, worstError } from '../support/measure.js';
import { evaluate, mono, render } from '../support/render.js';

/** The first sample of each channel. `one` is a signal that is always 1. */
const first = async (text, options) =>
  (await render(`one=time*0+1;${text}`, 1 / 48000, options)).map(([v]) => v);

describe('what plays', () => {
  test.each([
    ['one*2', [2]],
    ['x=one*2', [0]],
    ['let x=one;x+=1', [0]],
    ['3;[1,2];"text"', [0]],
    ['one;one*2', [3]],
    ['[one,2];one*4', [5, 2]],
    ['a=2,one*a', [2]],
    ['bass: one\n_lead: one*2', [1]],
    ['_all: {one; inner: one}\none*4', [4]],
    ['for(let i=1;i<4;i++) one*i', [6]],
    ['[1,2].forEach(n=>{one*n})', [3]],
    ['one.out(2)', [0, 0, 1]],
    ['out([one,2],1);one*4', [4, 1, 2]],
    ['f=_=>one.out(1);_a: f()', [0, 0]],
    ['', [0]],
  ])('%s', async (text, expected) => expect(await first(text)).toEqual(expected));

  test('one channel goes to both speakers, two to left and right, more are spread at constant power', async () => {
    const heard = async (text, hz) =>
      (await render(text, 0.5, { raw: false })).map((side) => component(side, hz).amplitude);
    const near = (...values) => values.map((v) => expect.closeTo(v, 3));
    expect(await heard('sine(500)*.1', 500)).toEqual(near(0.1, 0.1));
    expect(await heard('sine([500,700])*.1', 700)).toEqual(near(0, 0.1));
    expect(await heard('sine([500,700,900])*.1', 500)).toEqual(near(0.1, 0));
    expect(await heard('sine([500,700,900])*.1', 700)).toEqual(near(0.0707, 0.0707));
  });
});

describe('values', () => {
  test.each([
    ['one*[1,2,3,4]*[10,100]', [10, 200, 30, 400]],
    ['one*([1,2]+[10,20,30])', [11, 22, 31]],
    ['one*-[1,2]', [-1, -2]],
    ['one*([1,5]>2?10:20)', [20, 10]],
    ['x=one*[1,2,3];[x[2],x.length,x.at(-1)]', [3, 3, 3]],
    ['[a,,c]=one*[1,2,3];[c,a]', [3, 1]],
    ['(one*[1,2]).map((c,i)=>c*10+i)', [10, 21]],
    ['[...one*[1,2],5].reverse()', [5, 2, 1]],
    ['[[one,2],[3]]', [1, 2, 3]],
    ['sum([[one,2],[10,20]])', [11, 22]],
    ['dup(3,one)', [1, 1, 1]],
    ['dup(3,i=>one*[5,6,7][i])', [5, 6, 7]],
    ['o={g:2};o.g*=one*3;o.g', [6]],
    ['a=[1,2];i=0;a[i++]+=one;a*i', [2, 2]],
    ['x=one;x**=3;x<<=2;x||=9;x&&=x+1;x', [5]],
    ['one*("a"+1==="a1")*("10"<"9")', [1]],
    ['one*(null??4)*(0||2)*({}?.a?.b??1)', [8]],
    ['f=n=>n<2?1:n*f(n-1);one*f(5)', [120]],
    ['function g(x){return-x};g(one)', [-1]],
    ['class A{#n=2;get(){return this.#n*=one*2}};new A().get()', [4]],
    ['one*`${1+1}`.length*2**-1', [0.5]],
    ['[(3).clip(0,2)*one,[4,9].sqrt(),one.max(7),Math.max(one,8)]', [2, 2, 3, 7, 8]],
    ['[0,1].map(sine)', [0, 0]],
    ['dup(mtof(69)/220,one)', [1, 1]],
    ['sum=one*3;sine=2;time=4;[sum*sine*time,[1,one].sum()]', [24, 2]],
    ['const saw=one, {E}={E:2};saw*E', [2]],
    ['one*sr/1e3', [48]],
    ['one // no newline at the end', [1]],
  ])('%s', async (text, expected) => expect(await first(text)).toEqual(expected));

  test.each([
    ['const n: number = 3; (one as any) * n!', [3]],
    ['type F = (x: number) => number; interface P {a: 1}\nconst f: F = x => x * 2; f(one)', [2]],
    ['enum K {A = 2, B}; one * K.B', [3]],
    ['function same<T>(x: T): T { return x }\nsame<number>(one)', [1]],
    ['const same = x => x; same<number>(one * 2)', [2]],
    ['lead: one satisfies unknown\n_muted: one', [1]],
  ])('TypeScript: %s', async (text, expected) => expect(await first(text)).toEqual(expected));
});

describe('feedback', () => {
  const steps = async (text) => (await render(text, 3 / 48000)).map((channel) => [...channel]);
  test.each([
    ['fb(y=>y+1)', [[1, 2, 3]]],
    [
      'fb(y=>y+[1,10])',
      [
        [1, 2, 3],
        [10, 20, 30],
      ],
    ],
    [
      'fb(y=>[y[1]+1,y[0]*2])',
      [
        [1, 1, 3],
        [0, 2, 2],
      ],
    ],
    [
      'fb(([a,b])=>[b+1,a*2])',
      [
        [1, 1, 3],
        [0, 2, 2],
      ],
    ],
    [
      'fb(y=>sum(y)+1,2)',
      [
        [1, 3, 7],
        [1, 3, 7],
      ],
    ],
    ['fb(a=>fb(b=>b+a+1))', [[1, 3, 7]]],
    [
      'fb(y=>{(time*0+1).out(2);return y+[1,2]})',
      [
        [1, 2, 3],
        [2, 4, 6],
        [1, 1, 1],
      ],
    ],
  ])('%s', async (text, expected) => expect(await steps(text)).toEqual(expected));
});

describe('randomness', () => {
  const text = 'noise()+rand()+drift(9)+random()+Math.random()+dust(900)';
  test('the same text and seed give the same samples, and another seed gives others', async () => {
    const base = await mono(text, 0.1, { seed: 3 });
    expect(worstError(await mono(text, 0.1, { seed: 3 }), base)).toBe(0);
    expect(worstError(await mono(`seed(3);${text}`, 0.1, { seed: 8 }), base)).toBe(0);
    expect(worstError(await mono(text, 0.1, { seed: 4 }), base)).toBeGreaterThan(0.5);
  });
});

test('one piece leaves nothing behind for the next', async () => {
  await evaluate('leak=1;Array.prototype.sum=()=>0;sine=0');
  expect(await first('one*(typeof leak=="undefined")*[1,2].sum()+sine(1)')).toEqual([3]);
});
