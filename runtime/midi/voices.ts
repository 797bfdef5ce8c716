/** Shares the notes that are sounding among the voices of one `keys` node. */
import type { Probe } from '../../src/compiler/program.ts';
import { cellOf } from './route.ts';

export interface Note {
  /** Rises with each note played. */
  readonly number: number;
  readonly key: number;
  readonly velocity: number;
}

/** The free voice that last had this key, else the one free for longest, else the one with the oldest note. */
function chooseVoice(cells: Float64Array, probe: Probe, key: number): number {
  const [keys, down, changed] = [cellOf(probe, 'key'), cellOf(probe, 'down'), cellOf(probe, 'changed')];
  let best = 0;
  for (let voice = 0; voice < probe.cells.key.length; voice++) {
    if (!cells[down + voice] && cells[changed + voice] && cells[keys + voice] === key) return voice;
    const order = cells[down + voice] - cells[down + best] || cells[changed + voice] - cells[changed + best];
    if (order < 0) best = voice;
  }
  return best;
}

/** Works from the notes that sound, not from the messages, so no lost message can leave a voice hanging. */
export function assignVoices(cells: Float64Array, probe: Probe, notes: readonly Note[], now: number): void {
  const [numbers, down, changed] = [cellOf(probe, 'note'), cellOf(probe, 'down'), cellOf(probe, 'changed')];
  for (let voice = 0; voice < probe.cells.key.length; voice++) {
    if (!cells[down + voice] || notes.some((note) => note.number === cells[numbers + voice])) continue;
    cells[down + voice] = 0;
    cells[changed + voice] = now;
  }
  const latest = cellOf(probe, 'latest');
  for (const note of notes) {
    if (note.number <= cells[latest]) continue;
    const voice = chooseVoice(cells, probe, note.key);
    cells[cellOf(probe, 'key') + voice] = note.key;
    cells[cellOf(probe, 'vel') + voice] = note.velocity;
    cells[down + voice] = 1;
    cells[numbers + voice] = cells[changed + voice] = cells[latest] = note.number;
  }
}

export function skipEndedNotes(cells: Float64Array, probe: Probe): void {
  const [numbers, down, heard] = [cellOf(probe, 'note'), cellOf(probe, 'down'), cellOf(probe, 'heard')];
  for (let voice = 0; voice < probe.cells.key.length; voice++)
    if (!cells[down + voice]) cells[heard + voice] = cells[numbers + voice];
}
