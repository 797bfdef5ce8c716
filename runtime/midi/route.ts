import type { Probe } from '../../src/compiler/program.ts';
import { CELL } from '../../src/compiler/statement.ts';
import { matchesDevice, type Route } from '../../src/units/devices/wiring.ts';
import { ANY_DEVICE } from './messages.ts';

/** Where a message came from. */
export interface Origin {
  readonly device: string;
  readonly unlisted?: boolean;
}

export function hears(probe: Probe, { device, unlisted }: Origin, channel = 0): boolean {
  const route = probe.options as Route;
  if (route.channel && route.channel !== channel) return false;
  return route.device ? device === ANY_DEVICE || matchesDevice(route.device, device) : !unlisted;
}

/** The index in memory of a node's state, or of its first cell. */
export const cellOf = (probe: Probe, name: string): number => probe.cells[name].address / CELL;
