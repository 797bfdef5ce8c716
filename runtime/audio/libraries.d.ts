/** Types for the libraries that bring none. */

declare module 'ogv/dist/ogv-decoder-audio-vorbis-wasm.js' {
  interface Decoder {
    readonly loadedMetadata: boolean;
    readonly audioFormat: { readonly rate: number } | null;
    audioBuffer: Float32Array[] | null;
    init(done: () => void): void;
    processHeader(packet: Uint8Array, done: () => void): void;
    processAudio(packet: Uint8Array, done: () => void): void;
  }
  export default function create(options: { wasmBinary: Uint8Array }): Promise<Decoder>;
}

declare module 'ogv/dist/ogv-decoder-audio-opus-wasm.js' {
  export { default } from 'ogv/dist/ogv-decoder-audio-vorbis-wasm.js';
}

declare module '@echogarden/speex-resampler-wasm/simd' {
  /** Every number but the rates and the quality is an address. */
  interface Speex {
    readonly HEAPF32: Float32Array;
    readonly HEAPU32: Uint32Array;
    _malloc(bytes: number): number;
    _speex_resampler_init(channels: number, from: number, to: number, quality: number, error: number): number;
    _speex_resampler_skip_zeros(state: number): void;
    _speex_resampler_process_float(state: number, channel: number, ...buffersAndLengths: number[]): void;
  }
  export default function create(): Promise<Speex>;
}
