/** Builds sound and MIDI files byte by byte, so that the readers are tested against the formats themselves. */

const le = (value, size) => Buffer.from(BigInt64Array.of(BigInt(value)).buffer, 0, size);
const be = (value, size) => le(value, size).reverse();
const chunk = (name, body) =>
  Buffer.concat([Buffer.from(name), le(body.length, 4), body, Buffer.alloc(body.length % 2)]);

export const tone = (hz, seconds, sr, level = 0.5) =>
  Float32Array.from(
    { length: Math.round(seconds * sr) },
    (_, i) => level * Math.sin((2 * Math.PI * hz * i) / sr),
  );

/** It has a chunk of odd length before the sound, as files from editors often do. */
export function wav(channels, { sr = 48000, bits = 32, float = bits >= 32, extensible = false } = {}) {
  const size = bits / 8;
  const data = Buffer.alloc(channels[0].length * channels.length * size);
  for (let at = 0, n = 0; at < data.length; at += size, n++) {
    const x = channels[n % channels.length][Math.floor(n / channels.length)];
    if (float) data[bits === 32 ? 'writeFloatLE' : 'writeDoubleLE'](x, at);
    else if (bits === 8) data[at] = Math.round(x * 128) + 128;
    else data.writeIntLE(Math.round(x * 2 ** (bits - 1)), at, size);
  }
  const [tag, block] = [float ? 3 : 1, channels.length * size];
  const format = [le(extensible ? 0xfffe : tag, 2), le(channels.length, 2), le(sr, 4), le(sr * block, 4)];
  format.push(le(block, 2), le(bits, 2));
  if (extensible)
    format.push(
      le(22, 2),
      le(bits, 2),
      le(0, 4),
      le(tag, 2),
      Buffer.from('000000001000800000aa00389b71', 'hex'),
    );
  const chunks = [
    chunk('fmt ', Buffer.concat(format)),
    chunk('note', Buffer.from('odd')),
    chunk('data', data),
  ];
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
}

export const tempo = (bpm) => [0xff, 0x51, 3, ...be(Math.round(6e7 / bpm), 3)];

/** Each track is a list of `[ticks since the last event, ...bytes]`. */
export function midiFile(tracks, { format = tracks.length > 1 ? 1 : 0, division = 480 } = {}) {
  const part = (name, body) => Buffer.concat([Buffer.from(name), be(body.length, 4), body]);
  const event = ([delta, ...bytes]) => [...(delta > 127 ? [128 | (delta >> 7)] : []), delta & 127, ...bytes];
  return Buffer.concat([
    part('MThd', Buffer.concat([be(format, 2), be(tracks.length, 2), be(division, 2)])),
    ...tracks.map((events) => part('MTrk', Buffer.from([...events, [0, 0xff, 0x2f, 0]].flatMap(event)))),
  ]);
}
