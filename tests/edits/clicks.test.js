import { describe, expect, test } from 'vitest';
import { between, component, frequency, peakAbove, rms, worstError } from '../support/measure.js';
import { SR, mono, openStage } from '../support/render.js';

const clickLevel = (x) => peakAbove(x, 2000);

test.each([0, 1, 2, 3, 4, 5, 6, 7])(
  'a jump in level at phase %i/8 puts nothing above −60 dBFS over 2 kHz',
  async (eighth) => {
    const swaps = [[0.1 + eighth / 8 / 220, 'sine(220)*.8']];
    expect(clickLevel(await mono('sine(220)*.1', 0.2, { swaps }))).toBeLessThan(-60);
    if (eighth % 4)
      expect(clickLevel(await mono('sine(220)*.1', 0.2, { swaps, fade: 0 }))).toBeGreaterThan(-60);
  },
);

test.each([
  ['sine(220)', 'sine(330)'],
  ['sine(220)', 'sine(220,.5)'],
  ['sine(220)', ''],
  ['', 'sine(220,.25)'],
  ['a: sine(220)', '_a: sine(220)'],
  ['sine(220)', 'sine(220).hpf(900)'],
  ['sine(220).lpf(300)', 'sine(220).ladder(300)'],
  ['sine([220,301]).sum()', 'sine([220,301,177,95],.25).sum()/2'],
  ['sine(221).delay(.05)', 'sine(221).delay(.0311)'],
  ['sine(221).delay(.02)', 'sine(221).delay(.2)'],
  ['sine(221)', 'x=sine(221);x+x.delay(.1)'],
  ['sine(221)', 'x=sine(221);x+x.comb(.07,1)*.3'],
  ['sine(221)', 'sine(lag(221,1))'],
  ['sine(221).lp1(50).hp1(20)', 'sine(221).hp1(20).lp1(50)'],
  ['kuramoto([220,222],1).sum()', 'kuramoto([220,222,231,240],30).mean()'],
])('%s → %s does not click', async (before, after) => {
  const x = await mono(before, 0.7, { swaps: [[0.3013, after]] });
  expect(clickLevel(between(x, 0.25))).toBeLessThan(-60);
});

describe('a long fade', () => {
  test('morphs one shared oscillator for its whole length', async () => {
    const x = await mono('sine(200)*.2', 10, { swaps: [[1, 'fade(8);sine(400)*.6']] });
    const around = (t) => between(x, t - 0.02, t + 0.02);
    expect([0.9, 5, 9.1].map((t) => frequency(around(t)))).toEqual(
      [200, 300, 400].map((hz) => expect.closeTo(hz, 0)),
    );
    expect(component(around(5), 300).amplitude).toBeCloseTo(0.4, 2);
  });

  test('goes on undisturbed when the same text is evaluated in the middle of it', async () => {
    const swap = [0.1, 'fade(1);sine(400)*.6'];
    const [once, twice] = [
      await mono('sine(200)*.2', 1.5, { swaps: [swap] }),
      await mono('sine(200)*.2', 1.5, { swaps: [swap, [0.6, swap[1]]] }),
    ];
    expect(worstError(twice, once)).toBe(0);
  });

  test.each(['', 'fade(8);'])(
    '"%s" evaluated ten times a second for a minute stays smooth and bounded',
    async (fade) => {
      const stage = openStage();
      const text = (n) =>
        `${fade}sine(${200 + ((n * 37) % 150)}).lpf(${500 + n})*${0.1 + (n % 7) / 10}\n${n % 3 ? '' : `sine(${90 + n / 9}).delay(.01)*.1`}`;
      const heard = new Float32Array(60 * SR);
      const sizes = [];
      for (let n = 0; n < 600; n++) {
        sizes.push((await stage.play(text(n))).nodes);
        heard.set(stage.run(0.1)[0], (n * SR) / 10);
      }
      expect(Math.max(...sizes.slice(100))).toBeLessThanOrEqual(Math.max(...sizes.slice(0, 100)));
      expect(Math.max(...sizes)).toBeLessThan(150);
      expect(clickLevel(between(heard, 0.1))).toBeLessThan(-60);
    },
  );
});

test('a drum that enters on the bar keeps its attack, while a held tone still fades in', async () => {
  const enter = (text) => mono('', 3, { swaps: [[1, `sync(4);${text}`]] });
  const drum = await enter('kick(beat())');
  expect(rms(between(drum, 2, 2.01)) / rms(between(drum, 2.5, 2.51))).toBeGreaterThan(0.9);
  expect(clickLevel(await enter('sine(220,.25)'))).toBeLessThan(-60);
});
