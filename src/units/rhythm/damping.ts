/** The low-pass that makes the highs in a string or a room die sooner than the lows. */
import { sinCycles } from '../../dsp/maths.ts';
import { add, sqrt, type Val } from '../../dsp/value.ts';

/**
 * The pole a for which y = (1 − a)·x + a·y₋₁ divides the power at `turn` cycles a sample by 1 + `excess`.
 * It solves |H|⁻² = 1 + 4a·sin²(ω/2)/(1 − a)².
 */
export function dampingPole(excess: Val, turn: Val): Val {
  const c = excess.div(sinCycles(turn.mul(0.5)).squared().mul(4));
  return c.mul(2).div(add(c.mul(2), 1, sqrt(c.mul(4).add(1))));
}
