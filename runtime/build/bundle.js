import { build } from 'vite';
import { licences } from './licences.js';
import { quiet } from './quiet.js';

/** One module with all that it imports, as text. */
export async function bundle(entry, plugins = []) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [...plugins, licences()],
    build: {
      write: false,
      target: 'es2022',
      lib: { entry, formats: ['es'] },
      rolldownOptions: { ...quiet, output: { codeSplitting: false, minify: true } },
    },
  });
  return output[0].code;
}
