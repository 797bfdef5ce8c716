import { STANDING_BPM } from '../../runtime/transport.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';

/** A piece that follows a stopped clock may well be silent, so the status line says why. */
export function showStandingClock(app: App): void {
  const badge = element('span', { className: 'alarm', hidden: true }, 'Waiting for MIDI start');
  app.statusLine.append(badge);
  app.on('frame', ({ bpm }) => (badge.hidden = bpm !== STANDING_BPM));
  app.on('stopped', () => (badge.hidden = true));
}
