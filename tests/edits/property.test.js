/** Random edits to random pieces. Each voice has its own output, so it can be followed alone. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { worstError } from '../support/measure.js';
import { openStage, render } from '../support/render.js';

const hz = fc.constantFrom(31.7, 55, 110, 220.5, 700);
const { sound } = fc.letrec((again) => {
  const inner = again('sound');
  const of = (parts, write) => fc.tuple(...parts).map((values) => write(...values));
  return {
    sound: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      fc.oneof(
        of([fc.constantFrom('sine', 'saw', 'pulse', 'drift', 'dust'), hz], (name, f) => `${name}(${f})`),
        fc.constantFrom('noise()', 'sine(rand(50,500))'),
      ),
      of([inner, fc.constantFrom('lpf', 'hpf', 'lp1', 'ladder'), hz], (x, name, f) => `${x}.${name}(${f})`),
      of(
        [inner, fc.constantFrom('delay', 'comb', 'allpass', 'lag'), fc.constantFrom(0.001, 0.0137, 0.3)],
        (x, name, t) => `${x}.${name}(${t})`,
      ),
      of([inner, fc.constantFrom('+', '*'), inner], (a, op, b) => `(${a}${op}${b})`),
      of([inner, hz], (x, f) => `sine(${f}+${x}*99)`),
      of([inner, hz], (x, f) => `fb(y=>sin(y.delay(.002).lp1(${f})*40+${x}))`),
      of([inner, fc.integer({ min: 2, max: 9 })], (x, n) => `dup(${n},i=>${x}.lp1(99+i)).mean()`),
      of([hz, fc.integer({ min: 2, max: 9 })], (f, n) => `kuramoto(dup(${n},i=>${f}+i),3).mean()`),
    ),
  };
});

const VOICES = 5;
const slot = fc.nat(VOICES - 1);
const edit = fc.record({
  change: fc.oneof(
    fc.record({ kind: fc.constant('replace'), slot, sound }),
    fc.record({ kind: fc.constantFrom('remove', 'number', 'wrap', 'mute'), slot }),
    fc.record({ kind: fc.constantFrom('move', 'rename', 'variable', 'comment'), slot }),
  ),
  fade: fc.constantFrom(undefined, 0, 0.15),
  wait: fc.constantFrom(0.001, 0.013, 0.05),
});

/** Applies a change, and gives whether it alters the voice's sound. */
function change(voices, { kind, slot: channel, sound: replacement }) {
  const voice = voices.find((v) => v.channel === channel);
  if (kind === 'replace' && !voice) voices.unshift({ channel, label: '', sound: replacement });
  else if (!voice) return false;
  else if (kind === 'replace') voice.sound = replacement;
  else if (kind === 'remove' || kind === 'move') voices.splice(voices.indexOf(voice), 1);
  else if (kind === 'number') voice.sound = voice.sound.replace(/\((\d+)/, (_, n) => `(${Number(n) + 1}`);
  else if (kind === 'wrap') voice.sound = `lpf(${voice.sound},900)`;
  else if (kind === 'mute') voice.muted = !voice.muted;
  else if (kind === 'rename') voice.label += 'x';
  else voice[kind] = !voice[kind];
  if (kind === 'move') voices.push(voice);
  return !['move', 'rename', 'variable', 'comment'].includes(kind);
}

function write(voices) {
  const lines = voices.map(({ channel, label, sound, muted, variable, comment }) => {
    const name = `${muted ? '_' : ''}${label && label + channel}`;
    return `${comment ? '// note\n' : ''}${variable ? `v${channel}=${sound};` : ''}${name && `${name}: `}out(${variable ? `v${channel}` : sound},${channel});`;
  });
  return lines.join('\n');
}

test('untouched voices stay bit-identical, output stays finite, and memory is given back', async () => {
  const property = fc.asyncProperty(
    fc.array(sound, { minLength: 2, maxLength: VOICES }),
    fc.array(edit, { minLength: 1, maxLength: 8 }),
    async (sounds, edits) => {
      const voices = sounds.map((text, channel) => ({ channel, label: '', sound: text }));
      const untouched = new Set(voices.map((voice) => voice.channel));
      const original = await render(write(voices), 0.5);
      const stage = openStage({ channels: VOICES });
      await stage.play(write(voices));
      stage.run(0.05);
      for (const { change: what, fade, wait } of edits) {
        if (change(voices, what)) untouched.delete(what.slot);
        await stage.play(write(voices), { fade });
        const from = stage.engine.frame;
        const heard = stage.run(wait);
        for (const channel of untouched)
          expect(worstError(heard[channel], original[channel].subarray(from))).toBe(0);
      }
      stage.run(0.2);
      expect(stage.player.faults).toEqual([]);
      await stage.play('');
      stage.run(0.05);
      const empty = await openStage({ channels: VOICES }).play('');
      expect((await stage.play('')).stateBytes).toBe(empty.stateBytes);
    },
  );
  await fc.assert(property, { seed: 2026, numRuns: 100 });
});

test('memory that an edit frees is used again', async () => {
  const stage = openStage();
  const sizes = [];
  for (let n = 0; n < 40; n++) {
    await stage.play(`noise().delay(${[9, 3, 20][n % 3]})`, { restart: 'all' });
    stage.run(0.03);
    sizes.push(stage.engine.memory.bytes);
  }
  expect(sizes.at(-1)).toBe(sizes[12]);
});
