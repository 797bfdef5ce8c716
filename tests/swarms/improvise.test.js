/** Swarm Music: what it plays, given what it hears. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { correlation, mean, triggers } from '../support/measure.js';
import { openStage, refusal } from '../support/render.js';
import { SLOW, column, finalValues, watch } from './support.js';

/** Every note of one swarm of five over `seconds`, in order. */
async function notesOf(call, seconds, options = {}) {
  const stage = openStage({ channels: 20, ...SLOW, ...options });
  await stage.play(`m=${call};[m.trig,m.key,m.vel,m.gate].map(part=>dup(5,i=>part[i]))`);
  const channels = stage.run(seconds);
  expect(stage.player.faults).toEqual([]);
  const notes = [0, 1, 2, 3, 4].flatMap((voice) => {
    const [trig, key, vel, gate] = [0, 5, 10, 15].map((part) => channels[part + voice]);
    const lengthFrom = (i) => (gate.indexOf(0, i + 1) - i) / SLOW.sr;
    return triggers(trig).map((i) => ({
      t: i / SLOW.sr,
      voice,
      key: key[i],
      vel: vel[i],
      dur: lengthFrom(i),
    }));
  });
  return notes.sort((a, b) => a.t - b.t);
}

/** In semitones. Nothing damps a swarm, so it swings about a new attractor for some time. */
const RINGING = 7;

const within = (notes, from, to = Infinity) => notes.filter(({ t }) => t >= from && t < to);
const average = (notes, field) => mean(notes.map((note) => note[field]));
const player = (key, gate = 'pulse(4)', more = '') => `improvise(mtof(${key}),{gate:${gate},${more}})`;

describe('it follows', () => {
  const calls = {
    notes: player('time<15?84:48', 'pulse(4)', 'vel:time<15?.9:.25'),
    sound: 'improvise(saw(mtof(time<15?84:48))*perc(impulse(4),.5)*(time<15?.9:.02))',
  };
  test.each(Object.keys(calls))('high loud %s, then low soft, in pitch and loudness', async (kind) => {
    const notes = await notesOf(calls[kind], 30);
    const [high, low] = [within(notes, 7, 15), within(notes, 22)];
    expect(Math.abs(average(high, 'key') - 84)).toBeLessThan(RINGING);
    expect(Math.abs(average(low, 'key') - 48)).toBeLessThan(RINGING);
    expect(average(high, 'vel')).toBeGreaterThan(0.7);
    expect(average(low, 'vel')).toBeLessThan(0.4);
  });

  test('the time between notes and their length', async () => {
    const [quick, slow] = [
      within(await notesOf(player(60, 'pulse(8,.8)'), 20), 10),
      within(await notesOf(player(60, 'pulse(2,.9)'), 50), 30),
    ];
    const onsets = (notes) => notes.filter((note, i) => !i || note.t - notes[i - 1].t > 0.01).length;
    expect(Math.abs(Math.log(onsets(quick) / 10 / 8))).toBeLessThan(0.3);
    expect(Math.abs(Math.log(onsets(slow) / 20 / 2))).toBeLessThan(0.3);
    expect(Math.abs(Math.log(average(quick.slice(0, -10), 'dur') / 0.1))).toBeLessThan(0.4);
    expect(Math.abs(Math.log(average(slow.slice(0, -10), 'dur') / 0.45))).toBeLessThan(0.4);
  });

  test('chords with chords, and single notes with single notes', async () => {
    const chordSize = async (keys) => {
      const notes = within(await notesOf(player(keys, 'pulse(4)', 'swarms:1'), 25), 10);
      const joined = notes.filter((note, i) => i && note.t - notes[i - 1].t < 0.001).length;
      return 1 + joined / (notes.length / 5);
    };
    expect(await chordSize('[60,64,67,72]')).toBeCloseTo(4, 0);
    expect(await chordSize('60')).toBeCloseTo(1, 0);
  });

  test.each([1, -1])('lines that run in direction %i', async (way) => {
    const notes = within(
      await notesOf(player(`66+${way}*(floor(time*8)%24-12)`, 'pulse(8)', 'swarms:1'), 25),
      10,
    );
    const steps = notes.flatMap((note, i) =>
      i && note.voice && note.voice < 4 ? [note.key - notes[i - 1].key] : [],
    );
    const share = (sign) => steps.filter((step) => step * sign > 0).length / steps.length;
    expect(share(way)).toBeGreaterThan(4 * share(-way));
  });
});

test.each([
  [[62, 66, 69, 62, 67, 64, 62, 73, 71, 69], 2, 0],
  [[57, 60, 64, 57, 65, 62, 57, 59, 67, 64], 9, 1],
  [[67, 69, 71, 67, 74, 76, 67, 74], 7, 2],
  [[60, 62, 63, 60, 65, 66, 60, 68, 69, 71], 0, 3],
  [[64, 66, 68, 64, 70, 72, 64, 74], 4, 4],
  [[60, 61, 62, 60, 63, 64, 65, 60, 66, 67, 68, 60, 69, 70, 71], 0, 5],
])('from %j it infers tonic %i and mode %i', async (tune, tonic, mode) => {
  const text = `m=${player(`pick([${tune}],time*16+.25)`, 'pulse(16)')};[m.tonic,m.mode]`;
  expect(await finalValues(text, 5, SLOW)).toEqual([tonic, mode]);
});

test('it hears the key of a sound whose notes are slurred', async () => {
  const text = 'm=improvise(tri(mtof(pick([57,60,64,57,65,62,57,59,67,64],time*5)))*.3);[m.tonic,m.mode]';
  expect(await finalValues(text, 6, SLOW)).toEqual([9, 1]);
});

test('it plays in the key that it hears, or in one set by hand', async () => {
  const classes = async (options) => {
    const call = player('pick([62,66,69,62,67,64,62,73,71,69],time*8+.25)', 'pulse(8)', options);
    return new Set(within(await notesOf(call, 20), 5).map(({ key }) => key % 12));
  };
  expect(await classes('')).toEqual(new Set([2, 4, 6, 7, 9, 11, 1]));
  expect(await classes("mode:'whole tone',tonic:61")).toEqual(new Set([1, 3, 5, 7, 9, 11]));
  expect((await refusal("improvise(0,{mode:'dorian'})")).message).toMatch(/`mode` must be one of 'major'/);
});

test('the pitch centroids of two coupled swarms correlate, and those of two uncoupled swarms do not', async () => {
  const likeness = async (couple) => {
    const rows = await watch(`log2(improvise(0,{couple:${couple},gap:[.004,.02]}).centre)`, 40, 0.05, SLOW);
    return correlation(column(rows, 0), column(rows, 1));
  };
  expect(await likeness(1)).toBeGreaterThan(0.9);
  expect(Math.abs(await likeness(0))).toBeLessThan(0.3);
});

test('the piece plays alone, and answers a MIDI player in MIDI', async () => {
  const stage = openStage({ channels: 2, ...SLOW });
  const { midi } = stage.engine;
  const answers = [];
  midi.output.send = ({ frame, bytes: [status, key, vel] }) => {
    if (status === 0x90 && vel) answers.push({ t: frame / SLOW.sr, key, vel });
  };
  for (let t = 5; t < 45; t += 0.25) {
    const [key, vel] = t < 25 ? [84, 115] : [48, 30];
    midi.schedule({ frame: Math.round(t * SLOW.sr), device: '*', bytes: [0x90, key, vel] });
    midi.schedule({ frame: Math.round((t + 0.2) * SLOW.sr), device: '*', bytes: [0x80, key, 0] });
  }
  await stage.play(readFileSync('snippets/swarm-music.ts', 'utf8'));
  stage.run(45);
  expect(within(answers, 0, 5).length).toBeGreaterThan(10);
  const [high, low] = [within(answers, 15, 25), within(answers, 35)];
  expect(Math.abs(average(high, 'key') - 84)).toBeLessThan(RINGING);
  expect(Math.abs(average(low, 'key') - 48)).toBeLessThan(RINGING);
  expect(average(high, 'vel') - average(low, 'vel')).toBeGreaterThan(60);
});
