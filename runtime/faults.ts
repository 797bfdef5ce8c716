/** Clears state that is no longer finite, and works out what to blame. */
import type { Program } from '../src/compiler/program.ts';
import { CELL } from '../src/compiler/statement.ts';
import { isWitness, suspectAt, type Suspect } from '../src/compiler/suspects.ts';
import type { Problem } from '../src/errors.ts';
import { LARGEST_STATE } from '../src/limits.ts';

export class Healer {
  private poisoned = new Uint8Array(0);

  /** Makes room ahead of time, so that healing allocates nothing while rendering. */
  prepare({ nodes }: Program): void {
    if (nodes > this.poisoned.length) this.poisoned = new Uint8Array(nodes);
  }

  /** Restarts each poisoned node and no other. Gives the likeliest cause, unless no real state was harmed. */
  heal(cells: Float64Array, { base, image, owners, blame, suspects }: Program): Suspect | undefined {
    const first = base / CELL;
    let [victim, cause] = [-1, -1];
    this.poisoned.fill(0);
    for (let i = 0; i < owners.length; i++) {
      if (Math.abs(cells[first + i]) < LARGEST_STATE) continue;
      cells[first + i] = image[i];
      if (owners[i] < 0) continue;
      if (isWitness(suspects, blame[i])) {
        if (cause < 0 || owners[i] < owners[cause]) cause = i;
      } else {
        if (victim < 0 || owners[i] < owners[victim]) victim = i;
        this.poisoned[owners[i]] = 1;
      }
    }
    if (victim < 0) return undefined;
    for (let i = 0; i < owners.length; i++) if (this.poisoned[owners[i]] === 1) cells[first + i] = image[i];
    return suspectAt(suspects, blame[cause < 0 ? victim : cause]);
  }
}

export function describeFault({ span, unit, witness }: Suspect): Problem {
  if (unit === 'voice')
    return { span, message: 'This voice reached NaN or infinity. It is silent while that lasts.' };
  const message = witness
    ? `\`${unit}\` gave NaN or infinity. The state that it reached was cleared.`
    : `\`${unit}\` reached NaN or infinity, so its state was cleared.`;
  return { span, message };
}
