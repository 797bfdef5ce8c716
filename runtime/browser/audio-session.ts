/** iOS mutes a page with the ringer switch unless it says that it plays music, and then bars the microphone. */
export function setAudioSession(type: 'playback' | 'play-and-record'): void {
  const { audioSession } = navigator as { audioSession?: { type: string } };
  if (audioSession) audioSession.type = type;
}
