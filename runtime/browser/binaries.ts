import mp3 from 'minimp3-wasm/dist/decoder.opt.wasm?url';
import opus from 'ogv/dist/ogv-decoder-audio-opus-wasm.wasm?url';
import vorbis from 'ogv/dist/ogv-decoder-audio-vorbis-wasm.wasm?url';
import { Unreadable, type Binaries } from '../audio/decoded.ts';

export const browserBinaries: Binaries = async (name) => {
  const response = await fetch({ mp3, opus, vorbis }[name]).catch(() => undefined);
  if (!response?.ok) throw new Unreadable('its decoder could not be fetched; check the connection');
  return new Uint8Array(await response.arrayBuffer());
};
