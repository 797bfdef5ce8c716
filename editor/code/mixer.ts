/** Which voices are muted or soloed. That is the performer's hand on the mixer, and no part of the text. */
import type { Status } from '../../runtime/browser/protocol.ts';
import type { Span } from '../../src/errors.ts';
import type { VoiceInfo } from '../../src/session.ts';

/** One statement's voices: a loop makes several, and they share a meter. */
export interface Strip {
  readonly span: Span;
  readonly label: string | undefined;
  /** By a label such as `_drum:`. */
  readonly mutedInText: boolean;
  readonly speakers: readonly number[];
  mute: boolean;
  solo: boolean;
}

export class Mixer {
  strips: readonly Strip[] = [];

  /**
   * Takes on a new piece's voices. Each keeps the switches of the voice whose state it carries on, or, after a
   * restart, of the one with its label or in its place.
   */
  update(voices: readonly VoiceInfo[], samePlace: (old: Strip, span: Span) => boolean): void {
    const groups = new Map<number, VoiceInfo[]>();
    for (const voice of voices) groups.set(voice.span.from, [...(groups.get(voice.span.from) ?? []), voice]);
    const switched = this.strips.filter(({ mute, solo }) => mute || solo);
    const [known, present] = [this.strips, voices].map(
      (list) => new Set(list.flatMap(({ speakers }) => speakers)),
    );
    const orphans = switched.filter(({ speakers }) => !speakers.some((uid) => present.has(uid)));
    this.strips = [...groups.values()].map((group) => {
      const [{ span, label }] = group;
      const speakers = group.flatMap((voice) => voice.speakers);
      const old = speakers.some((uid) => known.has(uid))
        ? switched.find((strip) => strip.speakers.some((uid) => speakers.includes(uid)))
        : orphans.find((strip) => (label ? strip.label === label : samePlace(strip, span)));
      const mutedInText = group.every(({ muted }) => muted);
      return { span, label, mutedInText, speakers, mute: old?.mute ?? false, solo: old?.solo ?? false };
    });
  }

  /** Whether the switches let a strip through. */
  wanted(strip: Strip): boolean {
    return !strip.mute && (strip.solo || !this.strips.some(({ solo }) => solo));
  }
}

/** The strip's level before its switches and the limiter. */
export const levelOf = ({ speakers }: Pick<Strip, 'speakers'>, { probes }: Status): number =>
  speakers.reduce((most, uid) => Math.max(most, probes[uid]?.peak?.[0] ?? 0), 0);
