/** The transport, as a piece sees it. */
import { builder } from '../../graph/builder.ts';
import { param } from '../../graph/params.ts';
import { setTempo } from '../../graph/transport.ts';
import { unit } from '../../graph/unit.ts';
import { BEATS_PER_BAR } from '../../limits.ts';

export const bpm = unit({
  name: 'bpm',
  doc: 'Sets the tempo, 120 by default, and keeps the place in the bar.',
  example: 'bpm(132);sine(220)*.2',
  params: { n: param.signal('beats per minute') },
  build: ({ n }) => void setTempo(n.at(0)),
});

export const sync = unit({
  name: 'sync',
  doc: 'Holds this evaluation until the next multiple of so many beats; 4 is the next bar.',
  example: 'sync(4);sine(220)*.2',
  params: { beats: param.number('beats to line up with', { default: BEATS_PER_BAR, min: 0, max: 1024 }) },
  build: ({ beats }) => void (builder().settings.sync = beats),
});
