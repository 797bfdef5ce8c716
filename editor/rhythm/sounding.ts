/** Which steps of the playing patterns are sounding. */
import type { Status } from '../../runtime/browser/protocol.ts';
import type { Probe } from '../../src/compiler/program.ts';
import type { Span } from '../../src/errors.ts';
import { locatePattern } from '../../src/units/rhythm/pattern/locate.ts';

/** Gives the function that finds, in a status, the sounding steps as spans of `source`. */
export function watchPatterns(source: string, probes: readonly Probe[]): (status: Status) => Span[] {
  const patterns = probes.flatMap(({ uid, kernel, options, span, args }) => {
    const place = kernel === 'pat' && locatePattern(source, options.text as string, span, args[0]);
    return place ? [{ uid, place }] : [];
  });
  return (status) => {
    const steps = patterns.flatMap(({ uid, place }) => {
      // A pattern that is waiting for its bar has no cells yet.
      const cells = status.probes[uid] as Status['probes'][number] | undefined;
      return cells?.lit[0] ? [place({ from: cells.from[0], to: cells.to[0] })] : [];
    });
    // The notes of a named chord share one word.
    return [...new Map(steps.map((span) => [span.from, span])).values()];
  };
}
