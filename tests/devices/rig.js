import { SR, openStage } from '../support/render.js';

export const hz = (key) => 440 * 2 ** ((key - 69) / 12);

/** A stage with MIDI: `send` plays a message into it, and what it sends gathers in `sent`. */
export async function midiStage(text, channels = 1) {
  const stage = openStage({ channels });
  const { engine } = stage;
  const sent = [];
  engine.midi.output.send = (message) => sent.push(message);
  await stage.play(text);
  return {
    ...stage,
    sent,
    send: (bytes, device = 'Keys') =>
      engine.midi.receive({ frame: engine.frame, device, bytes }, engine.frame),
    at: (seconds, bytes, device = 'Keys') => engine.midi.schedule({ frame: seconds * SR, device, bytes }),
    /** Each channel's value a while later. */
    values: (seconds = 0.15) => stage.run(seconds).map((channel) => channel.at(-1)),
  };
}

/** The notes that were started and never ended. Throws if one is ended that is not sounding, or doubled. */
export function hanging(messages) {
  const sounding = new Set();
  for (const { device = '', bytes } of messages) {
    const note = `${device} ${bytes[0] & 15} ${bytes[1]}`;
    if (bytes[0] >> 4 === 9 && sounding.has(note)) throw new Error(`Note ${note} was started twice.`);
    if (bytes[0] >> 4 === 9) sounding.add(note);
    if (bytes[0] >> 4 === 8 && !sounding.delete(note)) throw new Error(`Note ${note} was ended twice.`);
  }
  return [...sounding];
}
