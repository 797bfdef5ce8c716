import { Decoder } from 'minimp3-wasm/dist/minimp3-wasm.js';
import { ascii, viewOf, type Binaries, type Decoded } from './decoded.ts';

/** Every layer 3 decoder delays the sound by this much. */
const DECODER_DELAY = 529;

/**
 * The frames of silence that the encoder added before and after, if its tag tells them. Without this a
 * drum would sound 50 ms late and a loop would limp.
 */
function padding(bytes: Uint8Array, sampleRate: number): [number, number] {
  const tag = ascii(bytes, 0, 48).search(/Xing|Info/);
  if (tag < 0 || bytes.length < tag + 144) return [0, 0];
  const tagFrames = sampleRate < 32_000 ? 576 : 1152;
  const flags = bytes[tag + 7];
  const encoder = [4, 4, 100, 4].reduce((at, size, bit) => at + ((flags >> bit) & 1) * size, tag + 8);
  if (!bytes[encoder]) return [tagFrames, 0];
  const both = viewOf(bytes).getUint32(encoder + 20) & 0xffffff;
  return [tagFrames + (both >> 12) + DECODER_DELAY, Math.max(0, (both & 0xfff) - DECODER_DELAY)];
}

export async function decodeMp3(bytes: Uint8Array, binaries: Binaries): Promise<Decoded> {
  const { instance } = await WebAssembly.instantiate(await binaries('mp3'));
  const decoder = new Decoder(instance.exports, bytes);
  const { pcm, numChannels, numSamples, samplingRate } = decoder.decode(decoder.duration + 1);
  const [before, after] = padding(bytes, samplingRate);
  const frames = Math.max(0, numSamples / numChannels - before - after) || 0;
  const channelData = Array.from({ length: numChannels }, (_, c) => {
    const channel = new Float32Array(frames);
    for (let i = 0; i < frames; i++) channel[i] = pcm[(before + i) * numChannels + c] / 32768;
    return channel;
  });
  return { channelData, sampleRate: samplingRate };
}
