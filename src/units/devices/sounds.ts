/** What the units that play sound files share. */
import { add, floor, mul, type Val } from '../../dsp/value.ts';
import { PieceError } from '../../errors.ts';
import { builder } from '../../graph/builder.ts';
import { param } from '../../graph/params.ts';
import type { Sound } from '../../graph/sound.ts';
import { argumentSpan } from '../../graph/unit.ts';

export const nameParam = param.text("the file's name, with or without its extension; 'chimes' is built in");

/** The sound that the current call's first argument names. */
export function soundNamed(name: string): Sound {
  try {
    return builder().sound(name);
  } catch (error) {
    if (error instanceof PieceError) error.span ??= argumentSpan(0);
    throw error;
  }
}

/** Four-point Lagrange interpolation, which gives the frame itself at a whole position. */
export function between(frame: (index: Val) => Val, position: Val): Val {
  const whole = floor(position);
  const t = position.sub(whole);
  const [outer, inner] = [mul(t, t.sub(1), 1 / 6), mul(t.add(1), t.sub(2), 0.5)];
  return add(
    add(mul(outer, t.sub(2).neg(), frame(whole.sub(1))), mul(inner, t.sub(1), frame(whole))),
    add(mul(inner, t.neg(), frame(whole.add(1))), mul(outer, t.add(1), frame(whole.add(2)))),
  );
}
