/** The Devices panel. */
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import type { Input } from './input.ts';
import { describeKnob, type Learn } from './learn.ts';
import type { Midi } from './midi.ts';
import { canChooseOutput, type Output } from './output.ts';
import { BUFFERS_MS, choose, settings } from './settings.ts';

export interface Devices {
  readonly input: Input;
  readonly output: Output;
  readonly midi: Midi;
  readonly learn: Learn;
}

type Choice = readonly [value: string, label: string];

const heading = (text: string): HTMLElement => element('h3', {}, text);
const remark = (text: string): HTMLElement => element('p', { className: 'muted' }, text);
const button = (text: string, onclick: () => void): HTMLElement => element('button', { onclick }, text);

function chooser(
  label: string,
  choices: readonly Choice[],
  value: string,
  pick: (value: string) => void,
): HTMLElement {
  const away: Choice[] = choices.some(([id]) => id === value)
    ? []
    : [[value, 'The chosen one (not plugged in)']];
  const options = [...choices, ...away].map(([id, text]) => element('option', { value: id }, text));
  const select = element(
    'select',
    { name: label, ariaLabel: label, onchange: () => pick(select.value) },
    ...options,
  );
  select.value = value;
  return element('label', {}, label, select);
}

/** Browsers hide the devices from a page that has never been allowed the microphone. */
async function unlockNames(app: App): Promise<void> {
  try {
    for (const track of (await navigator.mediaDevices.getUserMedia({ audio: true })).getTracks())
      track.stop();
  } catch {
    app.notify('devices', {
      kind: 'warning',
      text: 'Without the microphone the browser lists no audio devices.',
    });
  }
}

/** A context's buffer is fixed for life, and a new context would lose the piece's state. */
function bufferChooser(app: App): HTMLElement {
  const choices = BUFFERS_MS.map((ms): Choice => [
    String(ms),
    ms ? `${ms} ms, against dropouts` : 'The shortest',
  ]);
  return chooser('Buffer', choices, String(settings.bufferMs), (ms) => {
    choose({ bufferMs: Number(ms) });
    app.notify('buffer', { text: 'The new buffer is used once you reload the page.' });
  });
}

async function audioSection(app: App, { input, output }: Devices, redraw: () => void): Promise<Node[]> {
  const all = (await navigator.mediaDevices?.enumerateDevices().catch(() => [])) ?? [];
  const named = all.filter(({ deviceId, label }) => label && deviceId !== 'default');
  const choices = (kind: MediaDeviceKind): Choice[] => [
    ['', "The system's default"],
    ...named.filter((device) => device.kind === kind).map(({ deviceId, label }): Choice => [deviceId, label]),
  ];
  const locked = [
    remark('The browser lists audio devices only once it may use the microphone.'),
    button('List my audio devices', () => void unlockNames(app).then(redraw)),
  ];
  return [
    heading('Audio'),
    canChooseOutput()
      ? chooser(
          'Output',
          choices('audiooutput'),
          settings.output,
          (id) => void output.choose(id).then(redraw),
        )
      : remark("This browser plays through the system's default output; choose it there."),
    remark(`${output.channels ?? 2} output channels`),
    bufferChooser(app),
    chooser('Input', choices('audioinput'), settings.input, (id) => input.choose(id)),
    ...(all.some(({ label }) => label) || !navigator.mediaDevices ? [] : locked),
  ];
}

function midiSection({ midi }: Devices): Node[] {
  const { ports, trouble } = midi;
  const open = button(trouble ? 'Try again' : 'List my MIDI devices', () => void midi.open({ again: true }));
  if (!ports) return [heading('MIDI'), ...(trouble ? [remark(trouble)] : []), open];
  const inputs = ports.inputNames.map((name) => {
    const onchange = (): void => {
      const others = settings.unlistedMidi.filter((other) => other !== name);
      midi.choose({ unlistedMidi: box.checked ? others : [...others, name] });
    };
    const box = element('input', {
      type: 'checkbox',
      name,
      checked: !settings.unlistedMidi.includes(name),
      onchange,
    });
    return element('label', {}, `Listen to ${name}`, box);
  });
  const outputs = ports.outputNames.map((name): Choice => [name, name]);
  return [
    heading('MIDI'),
    ...(inputs.length ? inputs : [remark('No MIDI input is plugged in.')]),
    chooser('Send to', [['', 'The first output'], ...outputs], settings.midiOutput ?? '', (name) =>
      midi.choose({ midiOutput: name || undefined }),
    ),
  ];
}

function learnSection({ learn }: Devices): Node[] {
  const rows = [...learn.bound].map(([binding, slider]) =>
    element(
      'li',
      { className: 'device-row' },
      element('span', {}, describeKnob(binding), element('small', {}, `moves ${learn.describe(slider)}`)),
      button('Forget', () => learn.forget(binding)),
    ),
  );
  return [heading('Knobs'), element('ul', {}, ...rows), button('Learn a knob', () => void learn.toggle())];
}

/** Gives the function that shows it. It is kept up to date as devices come and go. */
export function devicesPanel(app: App, devices: Devices): () => void {
  const content = element('div', { className: 'devices' });
  const draw = async (): Promise<void> => {
    if (!content.isConnected) return;
    const audio = await audioSection(app, devices, () => void draw());
    const focused = content.contains(document.activeElement) ? document.activeElement : undefined;
    content.replaceChildren(...audio, ...midiSection(devices), ...learnSection(devices));
    if (!focused) return;
    const identity = (control: Element): string | null => control.getAttribute('name') ?? control.textContent;
    const controls = [...content.querySelectorAll<HTMLElement>('select, input, button')];
    (controls.find((control) => identity(control) === identity(focused)) ?? controls[0]).focus();
  };
  navigator.mediaDevices?.addEventListener('devicechange', () => void draw());
  for (const source of [devices.midi, devices.learn]) source.addEventListener('change', () => void draw());
  return () => {
    app.showPanel('Devices', content);
    void draw();
  };
}
