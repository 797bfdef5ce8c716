/** Rewrites docs/reference.md from the unit definitions: `npx tsx tests/support/write-reference.js`. */
import { writeFileSync } from 'node:fs';
import { referenceMarkdown } from '../../editor/help/markdown.ts';
import { SECTIONS } from '../../src/units/index.ts';

writeFileSync(new URL('../../docs/reference.md', import.meta.url), referenceMarkdown(SECTIONS));
