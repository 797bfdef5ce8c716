const UGEN_CALL =
  /\b[A-Z]\w*\s*\.\s*[ak]r\b|\b(?:SynthDef|Pbind|Pdef|Ndef)\s*\(|^\s*play\s*\{|\}\s*\.\s*play\b/m;
const COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;

/** Ask this only of a piece that has been refused: a working piece may name things as it likes. */
export const looksLikeSuperCollider = (text: string): boolean => UGEN_CALL.test(text.replace(COMMENTS, ''));

export const SUPERCOLLIDER_NOTE = 'This looks like SuperCollider code, which Starling does not run.';
