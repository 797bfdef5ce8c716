/** Swarm Music: swarms that play notes to each other and to whoever plays to them. */
import { exp2, log2 } from '../../dsp/maths.ts';
import { clip, max, sqrt } from '../../dsp/value.ts';
import { param, type Param } from '../../graph/params.ts';
import { Signal, apply, formula, signal } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { colony, colonyParams, deferParam, deferred } from './colony.ts';
import { MUSIC_DIMS, composer } from './composer.ts';
import { hear, placeBetween, placeOfTime } from './hearing.ts';
import { ends, single } from './params.ts';
import { SIDE } from './particles.ts';
import { MODES, tonality } from './tonality.ts';
import { transcribe, type Notes } from './transcribe.ts';

const MOST_VOICES = 32;
const DEFAULT_VELOCITY = 0.7;
const INFERRED = -1;

const toHz = formula('hz', (key) => exp2(key.sub(69).div(12)).mul(440));
const toKey = formula('key', (hz) =>
  log2(clip(hz, 1, 1e5).div(440))
    .mul(12)
    .add(69),
);
/** The middle of the stretch that `composer` reads as a chord of this many notes. */
const placeOfChord = formula('coordinate', (notes, n) => sqrt(max(notes.sub(0.5), 0).div(n)).mul(SIDE));

const modeNames = Object.keys(MODES);
const modeName = param.text('', { choices: modeNames });
const modeNumber = single('');
const mode: Param<Signal> = {
  kind: 'any',
  doc: `${modeNames.map((name) => `'${name}'`).join(', ')}, or its place in that list; by default inferred`,
  read: (value, what) =>
    typeof value === 'string'
      ? signal(modeNames.indexOf(modeName.read(value, what)))
      : modeNumber.read(value, what),
};

/** A signal that comes with a gate is notes in Hz; any other is a sound. */
function notesOf(player: Signal | undefined, given: { gate?: Signal; vel?: Signal }): Notes {
  const gate = given.gate ?? player?.parts.gate ?? (player?.parts.vel && player.parts.trig);
  if (player && gate)
    return { hz: player, gate, vel: given.vel ?? player.parts.vel ?? signal(DEFAULT_VELOCITY) };
  return player && !player.numbers
    ? transcribe(player)
    : { hz: signal(440), gate: signal(0), vel: signal(0) };
}

export const improvise = unit({
  name: 'improvise',
  mixes: true,
  doc: 'Swarm Music: notes in Hz, one channel for each particle, from swarms that follow each other and a player in rhythm, pitch, loudness, chords, runs and key.',
  example: 'm=improvise(keys());(tri(m)*m.gate.lag(.05)*m.vel).splay()*.4',
  credit: 'Tim Blackwell and Michael Young, “Self-organised music”',
  params: {
    player: param.optional(
      param.signal('what it listens to: notes such as `keys()`, or a sound; 0 for nobody'),
    ),
    options: param.options('`clamp` to `limit` may have a channel for each of the six dimensions', {
      n: param.count('particles in each swarm', { default: 5, max: MOST_VOICES }),
      ...colonyParams({ swarms: 2, clamp: 14, mass: 1 }),
      defer: deferParam,
      mode: param.optional(mode),
      tonic: param.optional(single('a MIDI number, or 0 to 11 for C to B; by default inferred')),
      range: ends('the lowest and highest pitch', { default: [55, 2093], unit: 'Hz' }),
      gap: ends('the shortest and longest time from note to note', { default: [0.06, 1], unit: 's' }),
      dur: ends('the shortest and longest note', { default: [0.06, 2], unit: 's' }),
      together: single('notes heard within this time are a chord', { default: 0.035, unit: 's' }),
      gate: param.optional(param.signal('makes `player` notes in Hz, held while this is above 0')),
      vel: param.optional(param.signal('their velocity, from 0 to 1')),
    }),
  },
  parts: {
    gate: '1 while a note lasts',
    trig: 'a trigger as it starts',
    vel: 'its velocity, from 0 to 1',
    key: 'its MIDI number',
    centre: 'the middle of each swarm’s pitches, in Hz',
    tonic: 'the tonic, 0 to 11 for C to B',
    mode: 'the mode’s place in the list',
  },
  build({ player, options }) {
    const { n, gap, dur } = options;
    const heard = hear(notesOf(player, options), options.together);
    const [lowest, highest] = [0, 1].map((end) => toKey(options.range.at(end)));
    const to = signal([
      placeOfTime(heard.interval, gap),
      placeBetween(heard.key, lowest, highest),
      heard.vel.mul(SIDE),
      placeOfTime(heard.dur, dur),
      placeOfChord(heard.chord, n),
      placeBetween(heard.run, -n, n),
    ]);
    const { tonic, mode } = apply(tonality, {
      key: heard.key,
      trig: heard.trig,
      setTonic: options.tonic ?? INFERRED,
      setMode: options.mode ?? INFERRED,
    }).parts;
    const settings = { tonic, mode, lowest, highest, gap, dur };
    const couple = deferred(options, heard.trig);
    const swarms = colony({ ...options, couple }, MUSIC_DIMS, { to, trig: heard.trig }, (shared) =>
      apply(composer, { ...shared, ...settings }, { n, dims: MUSIC_DIMS }),
    );
    const all = (part: string): Signal => signal(swarms.map((swarm) => swarm.parts[part]));
    return toHz(all('key')).with({
      gate: all('gate'),
      trig: all('struck'),
      vel: all('vel'),
      key: all('key'),
      centre: toHz(all('centre')),
      tonic,
      mode,
    });
  },
});
