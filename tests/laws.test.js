/** Laws that every unit in the registry obeys, checked on its own example. */
import { describe, expect, test } from 'vitest';
import { isRequired } from '../src/graph/params.ts';
import { SECTIONS, UNITS } from '../src/units/index.ts';
import { peak, rms, worstError } from './support/measure.js';
import { SR, openStage, render } from './support/render.js';

const infos = [...UNITS.values()].map((unit) => unit.info);

test('names are unique, and none hides a method that signals share with arrays', () => {
  expect(Object.values(SECTIONS).flat()).toHaveLength(UNITS.size);
  expect([...UNITS.keys()].filter((name) => name in Array.prototype && name !== 'keys')).toEqual([]);
});

describe.each(infos)('$name', (info) => {
  test('its example uses it, plays, and is finite', async () => {
    expect(info.example).toContain(info.name);
    const channels = await render(info.example, 2.5);
    expect(channels.faults).toEqual([]);
    expect(Math.max(...channels.map(peak))).toBeLessThan(1.5);
    expect(Math.max(...channels.map(rms))).toBeGreaterThan(0.002);
  });

  test('neither block size nor swapping to the same text changes a sample', async () => {
    const whole = await render(info.example, 0.6);
    const stage = openStage({ channels: whole.length });
    await stage.play(info.example);
    for (
      let done = 0, size = 1;
      done + size <= whole[0].length;
      done += size, size = ((size * 7) % 311) + 1
    ) {
      if (done < SR / 4 && done + size >= SR / 4)
        expect((await stage.play(`// again\n${info.example}`)).fresh).toEqual([]);
      stage.player.render(size).forEach((part, c) => {
        if (worstError(part, whole[c].subarray(done)) !== 0)
          expect.fail(`Channel ${c} differs from frame ${done} on.`);
      });
    }
  });
});

/** Units whose required parameters are all signals can be called without knowing what they do. */
const callable = infos.filter((info) => {
  const required = Object.values(info.params).filter(isRequired);
  return (
    required.length && required.every((spec) => spec.kind === 'signal') && !['bpm', 'out'].includes(info.name)
  );
});
const signalCount = ({ params }) => {
  const specs = Object.values(params);
  const other = specs.findIndex((spec) => spec.kind !== 'signal' || spec.optional);
  return Math.max(other < 0 ? specs.length : other, specs.findLastIndex(isRequired) + 1);
};

describe.each(callable)('$name', (info) => {
  const call = (argument) =>
    `${info.name}(${Array.from({ length: signalCount(info) }, (_, i) => argument(i)).join()})`;
  const ordinary = (i) => (i ? '.5' : 'sine(97)*.4+.5');

  test('zero, negative and huge arguments do no lasting harm', async () => {
    const calm = await render(
      call((i) => `(time<0?0:${ordinary(i)})`),
      0.6,
    );
    for (const extreme of ['0', '-3', '1e300']) {
      // One argument after another is driven to the extreme for 20 ms.
      const text = call((i) => `(floor(time*50)==${i + 1}?${extreme}:${ordinary(i)})`);
      const stage = openStage({ channels: calm.length });
      await stage.play(text);
      const shaken = stage.run(0.4);
      stage.player.faults.length = 0;
      shaken.push(...stage.run(0.2));
      expect(shaken.every((channel) => channel.every(Number.isFinite))).toBe(true);
      if (!calm.faults.length) expect(stage.player.faults, text).toEqual([]);
    }
  });

  // These mix their channels, or give none.
  if (info.mixes || ['note', 'ccout'].includes(info.name)) return;
  test('one channel equals the same channel among many', async () => {
    const [alone] = await render(call(ordinary), 0.1);
    const [among] = await render(
      call((i) => (i ? ordinary(i) : 'sine([97,55,301,13,770,5,41])*.4+.5')),
      0.1,
    );
    expect(worstError(alone, among)).toBe(0);
  });

  test('arguments worked out ahead of it give the same samples as arguments from its own loop', async () => {
    const moving = (y) => (i) => `tanh(sin(exp(sine(${97 - 20 * i})+${y})))*.4+.5`;
    const [ahead] = await render(call(moving(0)), 0.05);
    const [looped] = await render(`fb(y=>${call(moving('(y>1e300)'))}[0],1)`, 0.05);
    expect(worstError(ahead, looped)).toBe(0);
  });
});
