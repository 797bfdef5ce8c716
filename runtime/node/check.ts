/** `starling check`: compiles pieces without playing them. */
import { Session } from '../../src/session.ts';
import { nodeEvaluator } from './evaluator.ts';
import { UsageError, blaming, reportFailure } from './failure.ts';
import { readFlags } from './flags.ts';
import { readPiece } from './pieces.ts';
import { samplesIn } from './samples.ts';

const RATE = 48000;

async function checkOne(argument: string): Promise<true> {
  const source = await readPiece(argument);
  await blaming(source, async () => {
    const piece = await nodeEvaluator().evaluate(source.text, {
      sr: RATE,
      seed: source.seed ?? 0,
      samples: samplesIn(source.folder),
    });
    await WebAssembly.compile(new Session(RATE).propose(piece).plan.entry.wasm as BufferSource);
  });
  console.log(`${source.name}: ok`);
  return true;
}

export async function check(args: string[]): Promise<boolean> {
  const { positionals } = readFlags(args, {});
  if (!positionals.length) throw new UsageError('check needs at least one piece.');
  let allGood = true;
  for (const argument of positionals) allGood = (await checkOne(argument).catch(reportFailure)) && allGood;
  return allGood;
}
