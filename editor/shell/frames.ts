/** The loop that asks the player what to draw. */
import type { Player } from '../../runtime/browser/player.ts';
import type { Status } from '../../runtime/browser/protocol.ts';

/** The least time between frames, which leaves out every other one on a 120 Hz screen. */
const FRAME_MS = 12;
/** Drawing takes no more of the page's time than this, so that keys are answered at once on a slow machine. */
const DRAWING_SHARE = 0.15;
/** After a dropout, drawing slows to this pace for a while, to leave the machine to the sound. */
const [SLOW_FRAME_MS, SLOW_FOR_MS] = [60, 5000];

/** Undefined where the browser does not count them. */
export const dropoutsOf = (context: BaseAudioContext | undefined): number | undefined =>
  (context as { playbackStats?: { underrunEvents: number } } | undefined)?.playbackStats?.underrunEvents;

/** A hidden tab asks for nothing, so there is never anything to catch up on. */
export function reportFrames(player: Player, report: (status: Status) => void): void {
  let [last, slowUntil, dropouts] = [-Infinity, 0, 0];
  /** Milliseconds: to draw and paint a frame, smoothed, and to draw the latest one. */
  let [cost, spent] = [0, 0];
  let unpainted = false;
  const frame = (now: number): void => {
    if (unpainted) {
      const before = performance.now() - spent;
      // The next task runs once the browser has painted.
      setTimeout(() => (cost += (performance.now() - before - cost) / 8));
      unpainted = false;
    }
    const pace =
      now < slowUntil ? SLOW_FRAME_MS : Math.min(SLOW_FRAME_MS, Math.max(FRAME_MS, cost / DRAWING_SHARE));
    const status = player.playing && now - last >= pace && player.latest(pace);
    requestAnimationFrame(frame);
    if (!status) return;
    last = now;
    const counted = dropoutsOf(player.context) ?? 0;
    if (counted > dropouts) slowUntil = now + SLOW_FOR_MS;
    dropouts = counted;
    const drawing = performance.now();
    report(status);
    [spent, unpainted] = [performance.now() - drawing, true];
  };
  requestAnimationFrame(frame);
}
