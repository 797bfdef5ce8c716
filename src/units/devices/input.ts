/** The microphone, or on the command line the file of `--in`. */
import { kernel, type Kernel } from '../../dsp/kernel.ts';
import { BLOCK, HOST, INPUT_CHANNELS } from '../../dsp/memory-map.ts';
import { both, floor, select } from '../../dsp/value.ts';
import { PieceError } from '../../errors.ts';
import { param } from '../../graph/params.ts';
import { apply } from '../../graph/signal.ts';
import { argumentSpan, unit } from '../../graph/unit.ts';
import { NEEDS } from './wiring.ts';

const reader = (needs: string): Kernel<'ch'> =>
  kernel({
    name: needs,
    inputs: ['ch'],
    outputs: ['out', 'on'],
    stateless: 'reader',
    needs,
    tick(k, { ch }) {
      const on = both(ch.ge(0), ch.lt(k.host(HOST.inputCount).at(0)));
      return { out: select(on, k.host(HOST.input).at(floor(ch).mul(BLOCK).add(k.offset)), 0), on };
    },
  });

const [asking, waiting] = [NEEDS.input, NEEDS.optionalInput].map(reader);

export const input = unit({
  name: 'input',
  doc: 'The microphone or line input, with no processing; silent where there is none.',
  example: 'x=input(0,{ask:false});(x.on?x:dust(4)).ring([400,603],1)*.3',
  params: {
    ch: param.signal('which of its channels, from 0', { default: 0 }),
    options: param.options('how it is opened', {
      ask: param.number('false leaves the microphone shut until the user switches it on', { default: 1 }),
    }),
  },
  parts: { on: '1 while a device or a file feeds this channel' },
  build({ ch, options }) {
    const wrong = ch.numbers?.find((n) => !Number.isInteger(n) || n < 0 || n >= INPUT_CHANNELS);
    if (wrong !== undefined) {
      const message = `\`ch\` of \`input\` must be a whole number from 0 to ${INPUT_CHANNELS - 1}, not ${wrong}.`;
      throw new PieceError(message, argumentSpan(0));
    }
    const { out, on } = apply(options.ask ? asking : waiting, { ch }).parts;
    return out.with({ on });
  },
});
