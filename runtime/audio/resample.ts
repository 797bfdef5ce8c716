import createSpeex from '@echogarden/speex-resampler-wasm/simd';

/** The best that Speex does in single precision, which is several times as fast as double. */
const QUALITY = 8;
const CHUNK = 8192;

/** The same sound at another rate, with no delay. */
export async function resample(
  channels: readonly Float32Array[],
  from: number,
  to: number,
): Promise<Float32Array[]> {
  const speex = await createSpeex();
  const [input, output, taken, given] = [CHUNK, CHUNK, 1, 1].map((cells) => speex._malloc(4 * cells));
  const state = speex._speex_resampler_init(channels.length, from, to, QUALITY, 0);
  if (!state) throw new RangeError(`${from} Hz cannot be converted to ${to} Hz.`);
  speex._speex_resampler_skip_zeros(state);
  return channels.map((channel, index) => {
    const result = new Float32Array(Math.max(1, Math.round((channel.length * to) / from)));
    for (let [read, written] = [0, 0]; written < result.length;) {
      // Past the end it is fed silence, which brings out the filter's tail.
      speex.HEAPF32.fill(0, input / 4, input / 4 + CHUNK).set(
        channel.subarray(read, read + CHUNK),
        input / 4,
      );
      speex.HEAPU32[taken / 4] = CHUNK;
      speex.HEAPU32[given / 4] = Math.min(CHUNK, result.length - written);
      speex._speex_resampler_process_float(state, index, input, taken, output, given);
      result.set(speex.HEAPF32.subarray(output / 4, output / 4 + speex.HEAPU32[given / 4]), written);
      read += speex.HEAPU32[taken / 4];
      written += speex.HEAPU32[given / 4];
    }
    return result;
  });
}
