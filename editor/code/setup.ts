/** CodeMirror as every feature finds it. Its looks are in code.css. */
import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, historyKeymap } from '@codemirror/commands';
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap, placeholder } from '@codemirror/view';
import { tagHighlighter, tags } from '@lezer/highlight';

export const highlighter = tagHighlighter([
  { tag: tags.comment, class: 'tok-comment' },
  { tag: [tags.number, tags.bool], class: 'tok-number' },
  { tag: [tags.string, tags.regexp], class: 'tok-string' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: 'tok-call' },
  { tag: [tags.variableName, tags.propertyName], class: 'tok-name' },
  { tag: tags.labelName, class: 'tok-label' },
  {
    tag: [tags.keyword, tags.typeName, tags.operator, tags.function(tags.punctuation)],
    class: 'tok-operator',
  },
  { tag: [tags.punctuation, tags.derefOperator], class: 'tok-punctuation' },
]);

export const basics: Extension = [
  typescriptLanguage,
  syntaxHighlighting(highlighter),
  drawSelection(),
  highlightSpecialChars(),
  bracketMatching(),
  closeBrackets(),
  indentOnInput(),
  placeholder('sine(220)*.2'),
  keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ 'aria-label': 'The piece', tabindex: '0' }),
];
