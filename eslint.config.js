import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const folder = (name, message) => ({ regex: `(^|/)${name}/`, message });
const NO_NODE = { regex: '^node:', message: 'This code also runs in a browser.' };
const NO_EDITOR = folder('editor', 'Imports go one way: editor, runtime, src.');
const NO_RUNTIME = folder('runtime', 'src imports only itself.');
const NO_TESTS = folder('tests', 'The product does not import its tests.');

/** Each folder of src imports only those before it. */
const LAYERS = ['dsp', 'graph', 'compiler', 'match', 'units', 'language', 'link'];
const layer = (name, i) => ({
  files: [`src/${name}/**`],
  rules: forbid(NO_NODE, NO_EDITOR, NO_RUNTIME, NO_TESTS, {
    regex: `(^|/)(${['session\\.ts', ...LAYERS.slice(i + 1).map((later) => `${later}/`)].join('|')})`,
    message: `Within src, imports go one way: ${LAYERS.join(', ')}.`,
  }),
});

export default ts.config(
  { ignores: ['dist', 'snippets', 'tests/bench/pieces'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**'],
    rules: {
      ...forbid(NO_NODE, NO_EDITOR, NO_RUNTIME, NO_TESTS),
      'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer', 'fetch'],
    },
  },
  LAYERS.map(layer),
  { files: ['runtime/**'], rules: forbid(NO_NODE, NO_EDITOR, NO_TESTS) },
  { files: ['runtime/node/**', 'runtime/build/**'], rules: forbid(NO_EDITOR, NO_TESTS) },
  {
    files: ['editor/**'],
    rules: forbid(NO_NODE, NO_TESTS, folder('runtime/node', 'The page cannot use Node.')),
  },
);
