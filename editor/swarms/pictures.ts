/** Keeps one picture for each swarm in the playing piece. */
import type { Status } from '../../runtime/browser/protocol.ts';
import type { Probe } from '../../src/compiler/program.ts';
import type { App } from '../contract.ts';
import { paintCircle } from './circle.ts';
import type { Painter } from './painter.ts';
import { Picture } from './picture.ts';
import { spacePainter } from './space.ts';
import { trailPainter } from './trails.ts';

const MOST_PICTURES = 6;
const REDRAW_MS = { full: 30, reduced: 1000 };

/** By the name of the kernel. */
const PAINTERS: Readonly<Record<string, () => Painter>> = {
  kuramoto: () => paintCircle,
  fireflies: () => paintCircle,
  boids: trailPainter,
  swarm: () => spacePainter(['gap', 'duration']),
  improvise: () => spacePainter(['interval', 'pitch', 'loudness', 'duration', 'chord', 'sequence']),
  granulate: () => spacePainter(['gap', 'duration', 'transposition', 'amplitude', 'attack', 'decay']),
};

/** Particle swarms from one call share a space, and so a picture. */
function groupsOf(probes: readonly Probe[]): Probe[][] {
  const groups = new Map<string, Probe[]>();
  for (const probe of probes) {
    if (!Object.hasOwn(PAINTERS, probe.kernel)) continue;
    const key =
      'dims' in probe.options ? JSON.stringify([probe.span.from, probe.options]) : String(probe.uid);
    groups.set(key, [...(groups.get(key) ?? []), probe]);
  }
  return [...groups.values()].sort(([a], [b]) => a.span.from - b.span.from).slice(0, MOST_PICTURES);
}

export class SwarmPictures {
  enabled = true;
  private pictures: Picture[] = [];
  private drawnAt = -Infinity;

  constructor(private readonly app: App) {}

  toggle(): void {
    this.enabled = !this.enabled;
    this.clear();
  }

  clear(): void {
    this.arrange([]);
  }

  /** Keeps what pictures it can, so that an edit leaves a flock its trails. */
  private arrange(units: readonly string[]): void {
    const spare = [...this.pictures];
    if (units.length === spare.length && units.every((unit, i) => spare[i].unit === unit)) return;
    this.pictures = units.map((unit) => {
      const found = spare.findIndex((picture) => picture.unit === unit);
      return found < 0 ? new Picture(unit, PAINTERS[unit]()) : spare.splice(found, 1)[0];
    });
    for (const { figure } of spare) figure.remove();
    this.app.pictures.prepend(...this.pictures.map(({ figure }) => figure));
  }

  update(status: Status, sr: number): void {
    const { playing, reducedMotion } = this.app;
    const pause = REDRAW_MS[reducedMotion ? 'reduced' : 'full'];
    if (!this.enabled || !playing || performance.now() - this.drawnAt < pause) return;
    const groups = groupsOf(playing.outcome.probes);
    // An accepted piece may wait for the next bar; until then the old pictures stand.
    if (groups.flat().some(({ uid }) => !status.probes[uid])) return;
    this.drawnAt = performance.now();
    this.arrange(groups.map(([{ kernel }]) => kernel));
    groups.forEach((group, i) => {
      const { from } = group[0].span;
      const voice = playing.outcome.voices.find(({ span }) => span.from <= from && from < span.to);
      const members = group.map(({ uid }) => status.probes[uid]);
      this.pictures[i].draw({ members, seconds: status.frame / sr }, voice?.label);
    });
  }
}
