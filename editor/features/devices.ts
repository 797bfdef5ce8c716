/** The microphone, the output and MIDI. */
import type { App } from '../contract.ts';
import { showStandingClock } from '../devices/clock.ts';
import { Demand } from '../devices/demand.ts';
import '../devices/devices.css';
import { Input } from '../devices/input.ts';
import { Learn } from '../devices/learn.ts';
import { Midi } from '../devices/midi.ts';
import { Output } from '../devices/output.ts';
import { devicesPanel } from '../devices/panel.ts';
import { keepSounding } from '../devices/recovery.ts';

export function install(app: App): void {
  const demand = new Demand(app);
  const input = new Input(app, demand);
  const midi = new Midi(app, demand);
  const learn = new Learn(app, midi, demand);
  const showPanel = devicesPanel(app, { input, output: new Output(app), midi, learn });
  showStandingClock(app);
  app.on('player', (player) => keepSounding(app, player));

  app.addCommand({
    id: 'devices',
    title: 'Audio and MIDI devices',
    group: 'Devices',
    keys: ['Alt-d'],
    run: showPanel,
  });
  app.addCommand({
    id: 'microphone',
    title: 'Microphone',
    group: 'Devices',
    keys: ['Alt-u'],
    isOn: () => input.isOpen,
    run: () => input.toggle(),
  });
  app.addCommand({
    id: 'learn',
    title: 'MIDI learn',
    group: 'Devices',
    keys: ['Alt-k'],
    isOn: () => learn.learning,
    run: () => learn.toggle(),
  });
}
