import { describe, expect, test } from 'vitest';
import { between, correlation, dB, peak, rms, triggers, worstError } from '../support/measure.js';
import { SR, mono, refusal, render } from '../support/render.js';

const firstSamples = async (text) => (await render(text, 0.001)).map((channel) => channel[0]);
const X = '([1,2,4,9]+time)';

describe('matrix', () => {
  test('multiplies by any rows, of numbers or signals', async () => {
    expect(await firstSamples(`${X}.matrix([[1,0,-1,2],[0,time+3,0,.5]])`)).toEqual([15, 10.5]);
  });

  test('names a row of the wrong length', async () => {
    expect(await refusal('sine([1,2]).matrix([[1,0],[1]])')).toMatchObject({
      message: expect.stringMatching(/Row 1 .* 1 gain, .* 2 channels/),
      at: '[[1,0],[1]]',
    });
  });
});

test.each([
  ["'full'", [4, 4, 4, 4]],
  ["'others'", [5, 14 / 3, 4, 7 / 3]],
  ["'ring'", [9, 1, 2, 4]],
  ["'self'", [1, 2, 4, 9]],
  ['time+2.25', [7, 1.25, 2.5, 5.25]],
  ['3.5', [2.5, 3, 4, 6.5]],
])('topology(x,%s)', async (shape, expected) => {
  expect(worstError(await firstSamples(`${X}.topology(${shape})`), expected)).toBeLessThan(1e-6);
});

describe('net', () => {
  test.each([1, 3, 6, 16])('of %i lines keeps its energy and reaches every line', async (n) => {
    const lines = await render(`net(${n},(x,i)=>x*(i%3?1:-1)+(i?0:dirac()))`, 0.1);
    expect(
      worstError(
        lines[0].map((_, t) => Math.hypot(...lines.map((y) => y[t]))),
        () => 1,
      ),
    ).toBeLessThan(1e-6);
    for (const y of lines) expect(peak(y)).toBeGreaterThan(0.2);
  });

  test.each(["'ring'", '2', '[[0,0,1],[1,0,0],[0,1,0]]', 'y=>[y[2],y[0],y[1]]'])(
    'wired by %s passes a click round, one sample late at each turn',
    async (wiring) => {
      const lines = await render(`net(3,(x,i)=>(x+(i?0:dirac())).delay(9/sr),${wiring})`, 64 / SR);
      expect(lines.map(triggers)).toEqual([
        [9, 39],
        [19, 49],
        [29, 59],
      ]);
    },
  );

  test('gives each line the last outputs of all', async () => {
    const lines = await render('net(3,(x,i,y)=>y.at(i-1)+(i?0:dirac()))', 5 / SR);
    expect(lines.map(triggers)).toEqual([[0, 3], [1, 4], [2]]);
  });

  test('keeps ringing when a line is added', async () => {
    const text = (n) => `net(${n},(x,i)=>(x+dirac()).delay(.01+i/300).ring(300,.01)*.02,'self')[0]`;
    const whole = await mono(text(3), 0.4);
    const edited = await mono(text(3), 0.4, { swaps: [[0.2, text(4)]] });
    expect(rms(between(whole, 0.3))).toBeGreaterThan(1e-9);
    expect(worstError(between(edited, 0.3), between(whole, 0.3))).toBeLessThan(
      peak(between(whole, 0.3)) / 1000,
    );
  });

  test.each([
    ['net(2,x=>x.delay([.1,.2]))', /line 0 gives 2/, 'x=>x.delay([.1,.2])'],
    ['net(3,x=>x,y=>[y[0],y[1]])', /2 channels for 3 lines/, 'y=>[y[0],y[1]]'],
    ["net(3,x=>x,'star')", /'full', 'others', 'ring', 'self'/, "'star'"],
  ])('refuses %s', async (text, message, at) => {
    const problem = await refusal(text);
    expect(problem.message).toMatch(message);
    expect(problem.at).toContain(at);
  });
});

describe('room', () => {
  test('the first sound arrives at the speed of sound', async () => {
    const y = await mono('room(dirac(),.5,.8,0,20)', 0.1);
    expect(y.findIndex((v) => Math.abs(v) > 0.05) / SR).toBeCloseTo(5 / 343, 3);
  });

  test.each([0.5, 1.5])('low echoes fall by 60 dB in %d s', async (decay) => {
    const y = await mono(`room(dirac(),.4,${decay},0).lpf(500).lpf(500)`, decay);
    const at = (share) => rms(between(y, share * decay, (share + 0.3) * decay));
    expect(Math.abs(dB(at(0.7) / at(0.2)) + 30)).toBeLessThan(3);
  });

  test('a loudspeaker is louder from nearby, and two microphones hear different rooms', async () => {
    const [near, far] = await render('room([noise(),0],[.25,1],.3,0)', 1);
    expect(dB(rms(near) / rms(far))).toBeGreaterThan(2);
    expect(Math.abs(correlation(near, far))).toBeLessThan(0.2);
  });

  test('in a loop it only hisses at low gain, and howls at high gain', async () => {
    const [quiet, loud] = await render('[.2,3].map(g=>fb(y=>(room(y)*g).limit()))', 3);
    expect(dB(rms(between(quiet, 2)))).toBeGreaterThan(-100);
    expect(dB(rms(between(quiet, 2)))).toBeLessThan(-70);
    expect(rms(between(loud, 2))).toBeGreaterThan(0.2);
  });
});
