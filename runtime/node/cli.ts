#!/usr/bin/env node
/** The `starling` command. */
import { version } from '../../package.json';
import { UsageError, reportFailure } from './failure.ts';

const USAGE = `starling [serve] [--port N] [--no-open]     the editor, on loopback
starling serve PIECE                        the same, evaluating that file on each save
starling render PIECE -o OUT.wav            PIECE is a file, a share link or -
    --seconds S (30)  --rate HZ (48000)  --seed N
    --raw                 32-bit float, the voices' channels summed as they are
    --swap T=PIECE        evaluate PIECE at second T, as the editor would; repeatable
    --fade S              the swap's fade; 0 swaps on that very sample
    --in FILE             what input() hears
    --midi FILE.mid  --midi-out FILE.mid  --plots FILE.csv
starling check PIECE...                     compile only
starling link PIECE                         print the share link
    --seed N  --base URL  the editor that it opens (the local one)`;

/** Gives whether it succeeded. */
type Command = (args: string[]) => Promise<boolean>;

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['serve', async () => (await import('./serve.ts')).serve],
  ['render', async () => (await import('./render.ts')).render],
  ['check', async () => (await import('./check.ts')).check],
  ['link', async () => (await import('./link.ts')).link],
]);

async function main(args: string[]): Promise<number> {
  if (args.includes('--help') || args.includes('-h') || args[0] === 'help') {
    console.log(USAGE);
    return 0;
  }
  if (args[0] === '--version') {
    console.log(version);
    return 0;
  }
  const named = COMMANDS.has(args[0]);
  const command = await COMMANDS.get(named ? args[0] : 'serve')!();
  try {
    if (!named && /^\w+$/.test(args[0] ?? '')) throw new UsageError(`There is no command "${args[0]}".`);
    return (await command(args.slice(named ? 1 : 0))) ? 0 : 1;
  } catch (error) {
    if (!(error instanceof UsageError)) return reportFailure(error) || 1;
    console.error(`starling: ${error.message}\n\n${USAGE}`);
    return 2;
  }
}

process.exitCode = await main(process.argv.slice(2));
