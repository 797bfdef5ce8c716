/** The scope and spectrum under the code; in stage mode, the scope and spectrogram behind it. */
import type { Player } from '../../runtime/browser/player.ts';
import type { App } from '../contract.ts';
import { byId, themeColour } from '../dom.ts';
import '../monitor/monitor.css';
import { Scope } from '../monitor/scope.ts';
import { drawSpectrum, Spectrogram } from '../monitor/spectrum.ts';
import { Surface, type Palette } from '../monitor/surface.ts';

const WAVE_SAMPLES = 4096;
const FFT_SIZE = 8192;
/** The time between drawings with reduced motion. */
const STILL_MS = 1000;

const readPalette = (): Palette => ({
  line: themeColour('--line'),
  muted: themeColour('--muted'),
  accent: themeColour('--accent'),
  second: themeColour('--accent-2'),
});

/** The audio thread only copies samples into analysers; the transforms run on the page's thread. */
function tap({ context, output }: Player): { sides: AnalyserNode[]; mix: AnalyserNode } {
  const splitter = output.connect(new ChannelSplitterNode(context, { numberOfOutputs: 2 }));
  const sides = [0, 1].map(
    (side) => splitter.connect(new AnalyserNode(context, { fftSize: WAVE_SAMPLES }), side) as AnalyserNode,
  );
  const mix = new AnalyserNode(context, { fftSize: FFT_SIZE, smoothingTimeConstant: 0.5 });
  output.connect(mix);
  return { sides, mix };
}

export function install(app: App): void {
  const waves = [0, 1].map(() => new Float32Array(WAVE_SAMPLES));
  const bins = new Float32Array(FFT_SIZE / 2).fill(-Infinity);
  let analysers: ReturnType<typeof tap> | undefined;
  let sr = 48_000;
  let palette = readPalette();
  let lastDrawn = -Infinity;

  const draw = (): void => {
    if (scopeSurface.visible) scope.draw(waves, palette);
    if (spectrum.visible) drawSpectrum(spectrum, bins, sr, palette);
  };
  const scopeSurface = new Surface('scope', 'Waveform', draw);
  const spectrum = new Surface('spectrum', 'Spectrum', draw);
  const scope = new Scope(scopeSurface);
  const spectrogram = new Spectrogram();
  byId('monitor').append(spectrogram.canvas, scopeSurface.canvas, spectrum.canvas);

  new MutationObserver(() => {
    palette = readPalette();
    spectrogram.clear();
    draw();
  }).observe(document.documentElement, { attributeFilter: ['data-theme'] });
  void document.fonts.ready.then(draw);

  app.on('player', (player) => {
    analysers = tap(player);
    sr = player.context.sampleRate;
  });
  app.on('frame', () => {
    const now = performance.now();
    if (!analysers || (app.reducedMotion && now - lastDrawn < STILL_MS)) return;
    lastDrawn = now;
    analysers.sides.forEach((side, i) => side.getFloatTimeDomainData(waves[i]));
    analysers.mix.getFloatFrequencyData(bins);
    draw();
    if (document.body.classList.contains('stage')) spectrogram.add(bins, sr, palette, app.reducedMotion);
  });
  app.on('stopped', () => {
    for (const wave of waves) wave.fill(0);
    bins.fill(-Infinity);
    draw();
  });
}
