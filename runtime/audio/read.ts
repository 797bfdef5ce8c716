/** Reads a sound file. Each decoder is fetched only when a file of its kind turns up. */
export async function readAudio(bytes: Uint8Array, sr: number): Promise<Float32Array[]> {
  const { channelData, sampleRate } = (await import('@audio/decode-wav')).default(bytes);
  if (sampleRate !== sr) throw new Error(`its rate is ${sampleRate} Hz, not ${sr}`);
  return channelData;
}
