/** Writes beside a build the licences of the packages that went into it or into its workers. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE = /^[^\0].*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const folders = new Set();

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name),
  );
  const texts = files.map((file) => readFileSync(join(folder, file.name), 'utf8').trim());
  return [`===== ${name} ${version} (${license}) =====`, ...texts].join('\n\n');
}

/** Only the outermost build gives `fileName`; its workers are bundled before it ends. */
export const licences = (fileName) => ({
  name: 'starling-licences',
  generateBundle() {
    for (const id of this.getModuleIds()) if (PACKAGE.test(id)) folders.add(PACKAGE.exec(id)[0]);
    if (fileName)
      this.emitFile({ type: 'asset', fileName, source: [...folders].sort().map(notice).join('\n\n') });
  },
});
