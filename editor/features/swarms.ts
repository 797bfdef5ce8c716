/** A live picture of each swarm in the playing piece. */
import type { App } from '../contract.ts';
import { SwarmPictures } from '../swarms/pictures.ts';

export function install(app: App): void {
  const pictures = new SwarmPictures(app);
  app.on('player', (player) => {
    app.on('frame', (status) => {
      // A frame may still be on its way when the piece stops.
      if (player.playing) pictures.update(status, player.context.sampleRate);
    });
  });
  app.on('stopped', () => pictures.clear());
  app.addCommand({
    id: 'swarm-pictures',
    title: 'Swarm pictures',
    group: 'View',
    keys: ['Alt-w'],
    isOn: () => pictures.enabled,
    run: () => pictures.toggle(),
  });
}
