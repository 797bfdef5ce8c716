/** Patterns in mini-notation, one bar to a cycle. */
import { kernel } from '../../dsp/kernel.ts';
import { both, either, floor, not, select } from '../../dsp/value.ts';
import { PieceError } from '../../errors.ts';
import { builder } from '../../graph/builder.ts';
import { param } from '../../graph/params.ts';
import { apply, repeat, signal } from '../../graph/signal.ts';
import { argumentSpan, unit } from '../../graph/unit.ts';
import { BEATS_PER_BAR } from '../../limits.ts';
import { draws } from '../random.ts';
import { locatePattern } from './pattern/locate.ts';
import { parsePattern } from './pattern/parse.ts';
import { Query } from './pattern/query.ts';
import { NotationError } from './pattern/tokens.ts';
import { layerOf, notesOf, widthOf, type Pattern } from './pattern/tree.ts';
import { playhead } from './playhead.ts';

/** A gate closes this many samples before its note ends, so that the next note opens it anew. */
const GAP_SAMPLES = 2.5;

/** The editor lights the text from the cell `from` to the cell `to` while `lit` is 1. */
const reader = kernel<'now' | 'before' | 'moving' | 'draw', { text: string; channel: number }>({
  name: 'pat',
  inputs: ['now', 'before', 'moving', 'draw'],
  outputs: ['value', 'trig', 'gate'],
  steps: ['now', 'before', 'moving', 'draw'],
  serial: true,
  exposed: true,
  tick(k, { now, before, moving, draw }, { text, channel }) {
    const pattern = layerOf(parsePattern(text), channel);
    const [bar, barBefore] = [now.div(BEATS_PER_BAR), before.div(BEATS_PER_BAR)];
    // Being controls, these start afresh at each evaluation, so an edited pattern is read again at once.
    const [asked, until] = [k.control('asked', 0), k.control('until', 0)];
    const value = k.state('value', notesOf(pattern)[0]?.value ?? 0);
    const [lit, from, to, begin, end] = ['lit', 'from', 'to', 'begin', 'end'].map((name) => k.state(name));
    k.when(either(bar.ge(until.get()), bar.lt(asked.get())), () => {
      const query = new Query(k, bar, floor(draw.mul(2 ** 32)));
      const found = query.find(pattern);
      asked.set(bar);
      until.set(query.until.get());
      lit.set(found.sounding.get());
      value.set(select(found.sounding.get(), found.value.get(), value.get()));
      from.set(found.from.get());
      to.set(found.to.get());
      begin.set(found.begin.get());
      end.set(found.end.get());
    });
    const playing = both(lit.get(), moving);
    const horizon = bar.add(bar.sub(barBefore).mul(GAP_SAMPLES));
    return {
      value: value.get(),
      trig: both(playing, both(begin.get().gt(barBefore), bar.gt(barBefore))),
      gate: both(playing, horizon.lt(end.get())),
    };
  },
});

/** The same node whatever the text, so that an edit switches rhythms at once instead of playing both. */
const timing = kernel({
  name: 'patTiming',
  inputs: ['trig', 'gate'],
  outputs: ['trig', 'gate'],
  steps: ['trig', 'gate'],
  tick(k, { trig, gate }) {
    // After an edit or a jump a note can start while the gate is open; it then closes for one sample.
    const open = k.state('open');
    const now = both(gate, not(both(trig, open.get())));
    open.set(now);
    return { trig, gate: now };
  },
});

function read(text: string): Pattern {
  try {
    return parsePattern(text);
  } catch (error) {
    if (!(error instanceof NotationError)) throw error;
    const { text: source, call } = builder();
    const place = text ? locatePattern(source, text, call.site.span, argumentSpan(0)) : undefined;
    if (place) throw new PieceError(error.message, place(error.span));
    const where = text ? ` This is at character ${error.span.from + 1} of the pattern.` : '';
    throw new PieceError(error.message + where, argumentSpan(0));
  }
}

export const pat = unit({
  name: 'pat',
  doc: 'A pattern in the notation of Tidal and Strudel, one bar long: it holds each value, with note names in Hz.',
  example: "p=pat('c2 [e2 g2] ~ <a2 bb2>*2');saw(p).lpf(900,2)*adsr(p.gate)*.3",
  credit: 'mini-notation: Alex McLean’s TidalCycles',
  params: { text: param.text('steps, with [ ] ~ < > * / ! @ ? (3,8) and commas for chords') },
  parts: { trig: 'one sample of 1 as each note starts', gate: '1 while a note lasts' },
  build({ text }) {
    const width = widthOf(read(text));
    // One draw for all channels, so that a chord is kept or dropped whole.
    const inputs = { ...playhead(), draw: draws(1) };
    const layers = repeat(width, (channel) => apply(reader, inputs, { text, channel }).parts);
    const [value, trig, gate] = ['value', 'trig', 'gate'].map((name) => signal(layers.map((x) => x[name])));
    return value.with(apply(timing, { trig, gate }).parts);
  },
});
