/** Opens and releases the microphone. */
import { INPUT_CHANNELS } from '../../src/dsp/memory-map.ts';
import { setAudioSession } from './audio-session.ts';

/** The processing meant for calls would fight a piece that listens to its own sound. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

const REASONS: Readonly<Record<string, string>> = {
  NotAllowedError: "the browser was refused permission to use it; allow it in the site's settings",
  NotFoundError: 'there is none on this machine',
  OverconstrainedError: 'the chosen one is not plugged in',
  NotReadableError: 'another program may be holding it',
};

export class Microphone {
  private source: MediaStreamAudioSourceNode | undefined;
  /** Counts openings and closings, so that a slow answer cannot open what has since been closed. */
  private turn = 0;

  /** `lost` is called if the device goes away while it is open. */
  constructor(
    private readonly into: AudioNode,
    private readonly lost: () => void,
  ) {}

  /** The name of the device while it is open. */
  get label(): string | undefined {
    return this.source?.mediaStream.getAudioTracks()[0].label;
  }

  /** Rejects with the reason, worded to follow "The microphone cannot be opened: ". */
  async open(deviceId?: string): Promise<void> {
    this.close();
    const { turn } = this;
    if (!navigator.mediaDevices) throw new Error('the page needs https or localhost for that');
    setAudioSession('play-and-record');
    const device = deviceId ? { deviceId: { exact: deviceId } } : {};
    let stream: MediaStream | undefined;
    try {
      const audio = { ...UNPROCESSED, ...device, channelCount: { ideal: INPUT_CHANNELS } };
      stream = await navigator.mediaDevices.getUserMedia({ audio });
      if (turn === this.turn) this.attach(stream);
    } catch (error) {
      if (turn !== this.turn) return;
      setAudioSession('playback');
      throw new Error(REASONS[(error as Error).name] ?? (error as Error).message, { cause: error });
    } finally {
      if (stream !== this.source?.mediaStream) stream?.getTracks().forEach((track) => track.stop());
    }
  }

  private attach(stream: MediaStream): void {
    this.source = (this.into.context as AudioContext).createMediaStreamSource(stream);
    this.source.connect(this.into);
    stream.getAudioTracks()[0].onended = () => {
      this.close();
      this.lost();
    };
  }

  close(): void {
    this.turn++;
    this.source?.disconnect();
    this.source?.mediaStream.getTracks().forEach((track) => track.stop());
    this.source = undefined;
    setAudioSession('playback');
  }
}
