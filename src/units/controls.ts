/** Values that the performer moves by hand. */
import { kernel, type Tick } from '../dsp/kernel.ts';
import { decayFactor } from '../dsp/maths.ts';
import { HOST } from '../dsp/memory-map.ts';
import { mix, select, type Val } from '../dsp/value.ts';
import { PieceError } from '../errors.ts';
import { builder } from '../graph/builder.ts';
import { param } from '../graph/params.ts';
import { apply, type Signal } from '../graph/signal.ts';
import { unit, type Unit } from '../graph/unit.ts';

const SMOOTHING_SECONDS = 0.04;

/** Follows a value that arrives in steps. Two poles leave no corner to hear; it starts on the value. */
export function smoothed(k: Tick, target: Val): Val {
  const newborn = k.newborn();
  return ['rough', 'value'].reduce((x, name) => {
    const state = k.state(name);
    const y = select(newborn, x, mix(x, state.get(), decayFactor(SMOOTHING_SECONDS, k.sr)));
    state.set(y);
    return y;
  }, target);
}

/** The host moves it by writing its cell `target`. */
const knob = kernel<'value', { lo?: number; hi?: number }>({
  name: 'slider',
  inputs: ['value'],
  steps: ['value'],
  exposed: true,
  tick: (k, { value }) => smoothed(k, k.control('target', value).get()),
});

export const slider = unit({
  name: 'slider',
  doc: 'A number with a slider beside it in the editor; moving it needs no recompile.',
  example: 'saw(55).lpf(slider(800,100,4000),3)*.15',
  params: {
    value: param.number('where it stands'),
    lo: param.number('its left end', { default: 0 }),
    hi: param.number('its right end', { default: 1 }),
  },
  build({ value, lo, hi }) {
    if (lo === hi) throw new PieceError('The two ends of a `slider` must differ.');
    return apply(knob, { value }, { lo, hi });
  },
});

/** A number in the text that is being dragged. */
export const liveNumber = (value: number): Signal =>
  builder().within({ site: builder().call.site, unit: 'number' }, () => apply(knob, { value }));

const pointer = kernel<never, { axis: number }>({
  name: 'mouse',
  inputs: [],
  needs: 'mouse',
  tick: (k, _, { axis }) => smoothed(k, k.host(HOST.mouse).at(axis)),
});

const mouse = (name: string, axis: number, doc: string, example: string): Unit<Signal> =>
  unit({
    name,
    doc,
    example,
    value: true,
    params: {},
    build: () => builder().once(name, () => apply(pointer, {}, { axis })),
  });

export const mouseX = mouse(
  'mouseX',
  0,
  'The pointer, from 0 at the left to 1 at the right; ½ until it moves.',
  'sine(110*8**mouseX)*.2',
);
export const mouseY = mouse(
  'mouseY',
  1,
  'The pointer, from 0 at the bottom to 1 at the top; ½ until it moves.',
  'saw(55).lpf(100*50**mouseY,3)*.15',
);
