import { abs, floor, max, sub, type Val } from '../../dsp/value.ts';

/** The share of each of `count` choices set round a circle, at a position that counts them from 0. They sum to 1. */
export function shares(position: Val, count: number): Val[] {
  const turns = position.div(count);
  const place = turns.sub(floor(turns)).mul(count);
  const near = (choice: number): Val => max(sub(1, abs(place.sub(choice))), 0);
  return Array.from({ length: count }, (_, i) => (i ? near(i) : near(0).add(near(count))));
}
