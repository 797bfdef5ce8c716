/** The figure that shows every `plot` of the playing piece. */
import type { Player } from '../../runtime/browser/player.ts';
import type { Status } from '../../runtime/browser/protocol.ts';
import type { Probe } from '../../src/compiler/program.ts';
import { plotsAmong, type Plot } from '../../src/units/listening/plot-lines.ts';
import { element } from '../dom.ts';
import { LANE_HEIGHT, describe, drawLanes, type Lane } from './draw.ts';
import { Trace, zoomFor } from './trace.ts';
import './plots.css';

const SPANS = new Map([
  ['5 ms', 0.005],
  ['20 ms', 0.02],
  ['100 ms', 0.1],
  ['500 ms', 0.5],
  ['2 s', 2],
  ['10 s', 10],
  ['1 min', 60],
  ['10 min', 600],
  ['1 hour', 3600],
]);
const FIRST_SPAN = '10 s';
const REDRAW_MS = 40;
/** The audio thread copies each line that is asked for, so it is asked for only a few between blocks. */
const LINES_AT_ONCE = 8;

export class PlotView {
  private readonly canvas = element('canvas', { role: 'img', height: 0 });
  private readonly span = element(
    'select',
    { onchange: () => this.respan() },
    ...[...SPANS.keys()].map((label) => element('option', { selected: label === FIRST_SPAN }, label)),
  );
  readonly figure = element(
    'figure',
    { className: 'plots', hidden: true, tabIndex: 0, ariaLabel: 'Plots' },
    element('figcaption', {}, element('label', {}, 'Plots of the last ', this.span)),
    this.canvas,
  );
  private traces = new Map<number, Trace>();
  private shown: { player: Player; plots: Plot[]; status: Status } | undefined;
  private drawing = false;
  private drawnAt = -Infinity;

  /** Moves to a longer or shorter span, and round at the ends. */
  step(by: number): void {
    this.span.selectedIndex = (this.span.selectedIndex + by + SPANS.size) % SPANS.size;
    this.respan();
  }

  /** Redraws at once, since a stopped piece sends no frames and its history is still worth reading. */
  private respan(): void {
    this.traces = new Map();
    void this.redraw();
  }

  update(player: Player, probes: readonly Probe[], status: Status): void {
    if (this.drawing || performance.now() - this.drawnAt < REDRAW_MS) return;
    const plots = plotsAmong(probes, ({ uid }) => status.probes[uid]?.order?.[0] ?? 0);
    // An accepted piece may wait for the next bar; until then the old picture stands.
    if (plots.some(({ channels }) => channels.some(({ uid }) => !status.probes[uid]))) return;
    this.shown = { player, plots, status };
    this.figure.hidden = !plots.length;
    void this.redraw();
  }

  private async fetch(player: Player, uids: number[]): Promise<Map<number, Trace>> {
    const zoom = zoomFor(SPANS.get(this.span.value) as number, player.context.sampleRate);
    const traces = new Map(uids.map((uid) => [uid, this.traces.get(uid) ?? new Trace(zoom)]));
    this.traces = traces;
    const pending = [...traces];
    while (pending.length) {
      const asking = pending.splice(0, LINES_AT_ONCE).map(async ([uid, trace]) => {
        const history = await player.history(uid, zoom.line, trace.count);
        if (history) trace.append(history);
      });
      await Promise.all(asking);
    }
    return traces;
  }

  private async redraw(): Promise<void> {
    if (!this.shown || this.drawing) return;
    const { player, plots, status } = this.shown;
    this.drawing = true;
    const uids = plots.flatMap(({ channels }) => channels.map(({ uid }) => uid));
    const traces = await this.fetch(player, uids).finally(() => (this.drawing = false));
    if (traces !== this.traces) return this.redraw();

    this.canvas.style.height = `${plots.length * LANE_HEIGHT}px`;
    const lanes = plots.map(({ name, channels }): Lane => ({
      name,
      now: channels.length === 1 ? status.probes[channels[0].uid].value[0] : undefined,
      outlines: channels.map(({ uid }) => (traces.get(uid) as Trace).outline(this.canvas.clientWidth)),
    }));
    drawLanes(this.canvas, lanes);
    this.canvas.ariaLabel = describe(lanes);
    this.drawnAt = performance.now();
  }
}
