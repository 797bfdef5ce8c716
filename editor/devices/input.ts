/** Keeps the microphone open for exactly as long as a piece that may have it is using it. */
import { Microphone } from '../../runtime/browser/microphone.ts';
import { NEEDS } from '../../src/units/devices/wiring.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { allows, type Claim, type Demand } from './demand.ts';
import { choose, settings } from './settings.ts';

const couldListen = ({ outcome: { needs } }: Claim): boolean =>
  needs.includes(NEEDS.input) || needs.includes(NEEDS.optionalInput);

const listens = (claim: Claim): boolean =>
  claim.outcome.needs.includes(NEEDS.input)
    ? allows(claim.origin, 'microphone')
    : couldListen(claim) && claim.origin.answers.microphone === true;

export class Input {
  private microphone: Microphone | undefined;
  private wanted = false;
  private failed = false;
  private readonly badge = element('button', { className: 'device-badge', hidden: true });

  constructor(
    private readonly app: App,
    private readonly demand: Demand,
  ) {
    this.badge.onclick = () => this.toggle();
    app.statusLine.append(this.badge);
    app.on('player', ({ input }) => {
      this.microphone = new Microphone(input, () => this.fail('The microphone has been unplugged'));
    });
    demand.onChange(() => this.update());
    navigator.mediaDevices?.addEventListener('devicechange', () => this.failed && void this.open());
  }

  get isOpen(): boolean {
    return this.microphone?.label !== undefined;
  }

  toggle(): void {
    if (this.wanted && this.failed) return void this.open();
    const { playing, origin } = this.demand;
    const inUse = playing !== undefined && couldListen(playing);
    const on = inUse ? !this.wanted : origin.answers.microphone !== true;
    this.demand.answer('microphone', on);
    const text = on
      ? 'The microphone will open when this piece plays `input()`.'
      : 'The microphone stays shut.';
    if (!inUse) this.app.notify('microphone', { text });
  }

  choose(input: string): void {
    choose({ input });
    if (this.wanted) void this.open();
  }

  private update(): void {
    const { claims, playing } = this.demand;
    this.demand.ask(
      'microphone',
      NEEDS.input,
      'This piece came from a link, and wants to hear your microphone.',
    );
    // The piece that is fading out keeps it, unless the one coming in would hear what it may not.
    const barred = playing !== undefined && couldListen(playing) && !listens(playing);
    const wanted = !barred && claims.some(listens);
    if (wanted !== this.wanted) {
      this.wanted = wanted;
      if (wanted) void this.open();
      else this.close();
    }
    this.show();
  }

  private async open(): Promise<void> {
    this.close();
    try {
      await this.microphone?.open(settings.input);
    } catch (error) {
      this.fail(`The microphone cannot be opened: ${(error as Error).message}`);
    }
    this.show();
  }

  private close(): void {
    this.failed = false;
    this.microphone?.close();
    this.app.notify('microphone');
  }

  private fail(cause: string): void {
    this.failed = true;
    this.app.notify('microphone', { kind: 'warning', text: `${cause}. The rest plays on.` });
    this.show();
  }

  private show(): void {
    const { badge, isOpen } = this;
    badge.hidden = !isOpen && !this.demand.claims.some(couldListen);
    badge.textContent = isOpen ? '● Microphone on' : 'Microphone off';
    badge.title = isOpen ? `${this.microphone?.label}: press to switch it off` : 'Press to switch it on';
    badge.classList.toggle('alarm', isOpen);
  }
}
