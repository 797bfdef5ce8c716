/** Each voice's meter, mute and solo. */
import type { Player } from '../../runtime/browser/player.ts';
import type { Span } from '../../src/errors.ts';
import { statementAt } from '../code/blocks.ts';
import { mark } from '../code/marks.ts';
import { showStrips, strips, type ShownStrip, type Switch } from '../code/strips.ts';
import { Mixer, levelOf, type Strip } from '../code/mixer.ts';
import type { App } from '../contract.ts';
import { meterFill } from '../monitor/levels.ts';

const overlap = (a: Span | undefined, b: Span | undefined): boolean =>
  !!a && !!b && a.from < b.to && b.from < a.to;

export function install(app: App): void {
  const mixer = new Mixer();
  /** Where each strip's voice stands in the editor. */
  let places = new Map<Strip, Span | undefined>();
  let player: Player | undefined;
  let replaced = false;

  const send = (): void => {
    for (const strip of mixer.strips) {
      const wanted = Number(mixer.wanted(strip));
      for (const uid of strip.speakers) player?.set(uid, 'wanted', wanted);
    }
  };

  const show = (): void => {
    places = new Map(mixer.strips.map((strip) => [strip, app.locate(strip.span)]));
    const shown: ShownStrip[] = [];
    const silenced: Span[] = [];
    mixer.strips.forEach((strip, index) => {
      const place = places.get(strip);
      if (!place) return;
      const { mute, solo, label, mutedInText } = strip;
      const audible = mixer.wanted(strip) && !mutedInText;
      const name = label ?? `voice ${index + 1}`;
      shown.push({
        position: place.from,
        index,
        name,
        mute,
        solo,
        audible,
        toggle: (which) => toggle(strip, which),
      });
      if (!audible) silenced.push(place);
    });
    app.view.dispatch({ effects: showStrips.of(shown) });
    mark(app.view, { silenced });
  };

  const toggle = (strip: Strip, which: Switch): void => {
    if (strip.mutedInText && !strip[which])
      return app.notify('hint', {
        text: `\`${strip.label}\` is muted in the text: take the \`_\` off and evaluate.`,
      });
    strip[which] = !strip[which];
    send();
    show();
  };

  const toggleAtCursor = (which: Switch): void => {
    const { state } = app.view;
    const statement = statementAt(state, state.selection.main.head);
    const strip = mixer.strips.find((other) => overlap(places.get(other), statement));
    if (strip) toggle(strip, which);
    else app.notify('hint', { text: 'There is no playing voice under the cursor.' });
  };

  const hearAll = (): void => {
    for (const strip of mixer.strips) strip.mute = strip.solo = false;
    send();
    show();
  };

  const showLevels = (level: (strip: Strip) => number): void => {
    for (const meter of app.view.dom.querySelectorAll<HTMLElement>('.voice-meter')) {
      const amplitude = level(mixer.strips[Number(meter.dataset.strip)]);
      meter.style.setProperty('--level', meterFill(amplitude));
      meter.classList.toggle('over', amplitude > 1);
    }
  };

  app.addExtension(strips);
  app.on('player', (created) => {
    player = created;
    // A switch may have reached the worklet ahead of the plan that it was meant for.
    created.on('swapped', send);
  });
  app.on('evaluated', ({ outcome, cause }) => {
    if (!outcome.ok) return;
    // Switches belong to the piece that they were set on. A watched file is loaded anew at each save.
    if (cause === 'example' || (replaced && app.opened.from !== 'file')) mixer.strips = [];
    replaced = false;
    mixer.update(outcome.voices, (old, span) => overlap(places.get(old), app.locate(span)));
    send();
    show();
  });
  app.on('loaded', () => (replaced = true));
  // Not from inside the editor's own update.
  app.on('edited', () => mixer.strips.length && queueMicrotask(show));
  app.on('frame', (status) => showLevels((strip) => levelOf(strip, status)));
  app.on('stopped', () => showLevels(() => 0));

  app.addCommand({
    id: 'mute',
    title: 'Mute this voice',
    group: 'Play',
    keys: ['Alt-m'],
    run: () => toggleAtCursor('mute'),
  });
  app.addCommand({
    id: 'solo',
    title: 'Solo this voice',
    group: 'Play',
    keys: ['Alt-s'],
    run: () => toggleAtCursor('solo'),
  });
  app.addCommand({
    id: 'hear-all',
    title: 'Clear mutes and solos',
    group: 'Play',
    keys: ['Alt-o'],
    run: hearAll,
  });
}
