/** Writes WAV a piece at a time, so that no recording has to fit in memory. */

export interface WavFormat {
  readonly sr: number;
  readonly channels: number;
  /** 32 is float. */
  readonly bits: 16 | 24 | 32;
}

const HEADER_BYTES = 44;

export const wavDataBytes = ({ channels, bits }: WavFormat, frames: number): number =>
  (frames * channels * bits) / 8;

/** A WAV file counts its bytes in 32 bits. */
export const mostWavFrames = (format: WavFormat): number =>
  Math.floor((2 ** 32 - 2 - HEADER_BYTES) / wavDataBytes(format, 1));

export function wavHeader(format: WavFormat, frames: number): Uint8Array<ArrayBuffer> {
  const header = new Uint8Array(HEADER_BYTES);
  const view = new DataView(header.buffer);
  const text = (at: number, ascii: string): void =>
    header.set(
      [...ascii].map((c) => c.charCodeAt(0)),
      at,
    );
  text(0, 'RIFF');
  view.setUint32(4, HEADER_BYTES - 8 + wavDataBytes(format, frames), true);
  text(8, 'WAVEfmt ');
  view.setUint32(16, 16, true);
  view.setUint16(20, format.bits === 32 ? 3 : 1, true);
  view.setUint16(22, format.channels, true);
  view.setUint32(24, format.sr, true);
  view.setUint32(28, wavDataBytes(format, format.sr), true);
  view.setUint16(32, wavDataBytes(format, 1), true);
  view.setUint16(34, format.bits, true);
  text(36, 'data');
  view.setUint32(40, wavDataBytes(format, frames), true);
  return header;
}

/** The first `frames` frames of each channel, interleaved. */
export function wavData(
  format: WavFormat,
  channels: readonly Float32Array[],
  frames: number,
): Uint8Array<ArrayBuffer> {
  const data = new Uint8Array(wavDataBytes(format, frames));
  const view = new DataView(data.buffer);
  const [size, full] = [format.bits / 8, 2 ** (format.bits - 1) - 1];
  for (let i = 0, at = 0; i < frames; i++) {
    for (let c = 0; c < format.channels; c++, at += size) {
      if (size === 4) {
        view.setFloat32(at, channels[c][i], true);
      } else {
        // Towards zero at the peaks, so that rounding cannot lift a sample over the limiter's ceiling.
        const scaled = Math.max(-1, Math.min(1, channels[c][i])) * full;
        const whole = Math.abs(scaled) > full / 2 ? Math.trunc(scaled) : Math.round(scaled);
        for (let byte = 0; byte < size; byte++) data[at + byte] = whole >> (8 * byte);
      }
    }
  }
  return data;
}
