/** The public API in a page. Its contract is runtime/types/browser.d.ts. */
import type * as Public from '../types/browser.js';
import { PieceError, checkNumber, checkText } from '../api.ts';
import { Player } from './player.ts';
import { MOST_CHANNELS } from './protocol.ts';

export { PieceError, makeLink, readLink } from '../api.ts';

export const createPlayer: typeof Public.createPlayer = async (context, { channels = 2, samples } = {}) => {
  if (typeof context?.sampleRate !== 'number') throw new TypeError('`createPlayer` needs an AudioContext.');
  checkNumber('channels', channels, { min: 2, max: MOST_CHANNELS, whole: true });
  const player = await Player.create(context, { channels });
  if (samples !== undefined) player.samples = new URL(samples, document.baseURI).href.replace(/\/?$/, '/');
  let isClosed = false;
  return {
    output: player.output,
    get playing() {
      return player.playing;
    },
    async play(text, { seed = 0, fade } = {}) {
      checkText(text);
      checkNumber('seed', seed);
      if (fade !== undefined) checkNumber('fade', fade, { min: 0 });
      const outcome = await player.play(text, { seed, fade });
      if (isClosed) throw new Error('The player has been closed.');
      if (!outcome.ok) throw new PieceError(text, outcome);
      return { warnings: [...outcome.warnings] };
    },
    stop: () => player.stop(),
    close() {
      isClosed = true;
      player.close();
    },
  };
};
