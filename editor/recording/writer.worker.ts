/** Writes what the recording worklet hears. */
import { RECORDINGS, type RecordJob, type Report, type Sound } from './protocol.ts';
import { FileFull, WavFile } from './wav-file.ts';

const report = (message: Report): void => postMessage(message);

onmessage = async ({ data: { name, format, port } }: MessageEvent<RecordJob>): Promise<void> => {
  const file = await WavFile.create(RECORDINGS, name, format);
  const finish = (warning?: string): void => {
    port.onmessage = null;
    file.finish().then(
      (blob) => report({ type: 'done', file: blob, isKept: file.isOnDisk, warning }),
      (error: unknown) =>
        report({ type: 'failed', message: `The recording could not be read back: ${String(error)}` }),
    );
  };
  // Blocks that came while the file was being opened have waited in the port.
  port.onmessage = ({ data: { channels, frames, isLast } }: MessageEvent<Sound>) => {
    try {
      file.append(channels, frames);
    } catch (error) {
      if (!(error instanceof FileFull)) throw error;
      return finish(`${error.message}, so the recording ended here. The music plays on.`);
    }
    if (isLast) finish();
    else report({ type: 'progress', seconds: file.frames / format.sr });
  };
};
