import firstPiece from '../snippets/raga.ts?raw';
import { Page } from './app.ts';
import type { Feature } from './contract.ts';

const app = new Page({ text: firstPiece, from: 'gallery' });
for (const feature of Object.values(import.meta.glob<Feature>('./features/*.ts', { eager: true }))) {
  try {
    feature.install(app);
  } catch (error) {
    // The instrument still plays without it.
    reportError(error);
  }
}

// For the browser's console, and for tests.
Object.assign(window, { starling: app });
