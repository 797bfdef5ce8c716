/** Films the code and its picture with the live sound, for posting. */
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { download } from '../keeping/files.ts';
import { fileStem, timeStamp } from '../keeping/names.ts';
import { controls, field, hint, panel } from '../keeping/rows.ts';
import { ClipPicture } from './clip-picture.ts';

/** Best first: more sites take H.264 with AAC than anything else. */
const TYPES = ['video/mp4;codecs=avc1.42001f,mp4a.40.2', 'video/webm;codecs=vp8,opus', 'video/mp4'];
const SHAPES: Record<string, { width: number; height: number }> = {
  Wide: { width: 1280, height: 720 },
  Square: { width: 720, height: 720 },
  Tall: { width: 720, height: 1280 },
};
const FRAME_RATE = 30;
const BITS_PER_SECOND = { videoBitsPerSecond: 3_000_000, audioBitsPerSecond: 192_000 };

export class ClipMaker {
  private readonly length = element('input', {
    type: 'number',
    value: '20',
    min: '1',
    max: '140',
    required: true,
  });
  private readonly shape = element(
    'select',
    {},
    ...Object.keys(SHAPES).map((name) => element('option', {}, name)),
  );
  private readonly go = element('button', {}, 'Film');
  private readonly progress = element('progress', { ariaLabel: 'Filmed so far', hidden: true });
  private readonly preview = element('div', { className: 'kept-preview' });
  private readonly content: HTMLElement;
  private recorder: MediaRecorder | undefined;

  constructor(private readonly app: App) {
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      if (this.recorder) this.recorder.stop();
      else void this.make();
    };
    this.content = panel(
      element(
        'form',
        { onsubmit },
        controls(field('Length (s)', this.length), field('Shape', this.shape), this.go),
      ),
      this.progress,
      this.preview,
      hint('It is filmed as it plays, edits and all. Keep this tab in front meanwhile.'),
    );
  }

  show(): void {
    this.app.showPanel('Video clip', this.content);
  }

  private async make(): Promise<void> {
    const { app } = this;
    const mimeType = TYPES.find((type) => globalThis.MediaRecorder?.isTypeSupported(type));
    if (!mimeType) return app.notify('clip', { kind: 'error', text: 'This browser cannot make video.' });
    this.go.disabled = true;
    try {
      if (!(await app.player()).playing && !(await app.evaluate()).ok) return;
      const name = `${fileStem(app.opened.name)} ${timeStamp()}.${mimeType.includes('mp4') ? 'mp4' : 'webm'}`;
      download(await this.film(mimeType), name);
      app.notify('clip', { text: `Saved ${name}.` });
    } catch (error) {
      app.notify('clip', { kind: 'error', text: `The clip could not be made: ${(error as Error).message}` });
    } finally {
      this.recorder = undefined;
      this.progress.hidden = true;
      Object.assign(this.go, { textContent: 'Film', disabled: false });
    }
  }

  private async film(mimeType: string): Promise<Blob> {
    const { context, output } = await this.app.player();
    const sound = (context as AudioContext).createMediaStreamDestination();
    const analyser = new AnalyserNode(context, { fftSize: 4096, minDecibels: -90, maxDecibels: -20 });
    const picture = new ClipPicture(this.app, analyser, SHAPES[this.shape.value]);
    const stream = new MediaStream([
      ...picture.canvas.captureStream(FRAME_RATE).getTracks(),
      ...sound.stream.getTracks(),
    ]);
    const recorder = (this.recorder = new MediaRecorder(stream, { mimeType, ...BITS_PER_SECOND }));
    const seconds = this.length.valueAsNumber;
    output.connect(analyser).connect(sound);
    this.preview.replaceChildren(picture.canvas);
    Object.assign(this.progress, { hidden: false, max: seconds, value: 0 });
    Object.assign(this.go, { textContent: 'Finish now', disabled: false });

    const start = performance.now();
    // A timer, because animation frames stop in a hidden tab and the clip would never end.
    const timer = setInterval(() => {
      picture.draw();
      this.progress.value = (performance.now() - start) / 1000;
      if (this.progress.value >= seconds) recorder.stop();
    }, 1000 / FRAME_RATE);
    try {
      return await new Promise((resolve, reject) => {
        recorder.ondataavailable = ({ data }) =>
          data.size ? resolve(data) : reject(new Error('nothing was filmed.'));
        recorder.onerror = () => reject(new Error('the browser’s encoder failed.'));
        recorder.start();
        picture.draw();
      });
    } finally {
      clearInterval(timer);
      output.disconnect(analyser);
      for (const track of stream.getTracks()) track.stop();
    }
  }
}
