/** Gives a page devices to play with. */
import { createRequire } from 'node:module';

const JZZ_SCRIPT = createRequire(createRequire(import.meta.url).resolve('web-midi-api')).resolve('jzz');

/**
 * Makes `web-midi-api`'s virtual ports the page's Web MIDI, with an input `Keys` (`window.keyboard.emit`) and
 * an output `Synth` (`window.synth`). `window.stamped` has what was sent, with its time stamps.
 */
export async function plugMidi(page) {
  await page.addScriptTag({ path: JZZ_SCRIPT });
  await page.evaluate(async () => {
    const { JZZ } = window;
    await JZZ({ engine: 'none' });
    Object.assign(window, { keyboard: JZZ.Widget(), synth: [], stamped: [], midiRequests: 0 });
    JZZ.addMidiIn('Keys', window.keyboard);
    JZZ.addMidiOut(
      'Synth',
      JZZ.Widget({ _receive: (bytes) => window.synth.push({ bytes: Array.from(bytes) }) }),
    );
    navigator.requestMIDIAccess = async () => {
      window.midiRequests++;
      const access = await JZZ.requestMIDIAccess();
      const [port] = access.outputs.values();
      await Promise.all([port, ...access.inputs.values()].map((each) => each.open()));
      const send = (bytes, at) => {
        window.stamped.push({ bytes, at });
        port.send(bytes, at);
      };
      return { inputs: access.inputs, outputs: new Map([[port.id, { ...port, send }]]) };
    };
  });
}

/** Keeps every microphone track that the page opens in `window.tracks`. */
export const watchMicrophone = (page) =>
  page.evaluate(() => {
    const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    window.tracks = [];
    navigator.mediaDevices.getUserMedia = async (constraints) => {
      const stream = await open(constraints);
      window.tracks.push(...stream.getTracks());
      return stream;
    };
  });

/** Drops files, given as bytes by name, on the editor. */
export const drop = (page, files) =>
  page.evaluate(
    (entries) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of entries)
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
      const event = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
      document.querySelector('.cm-content').dispatchEvent(event);
    },
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]),
  );
