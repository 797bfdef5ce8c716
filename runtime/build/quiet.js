/** The sound decoders name Node's modules in branches that a browser never takes. */
const NODE_BRANCH =
  /externalized for browser compatibility, imported by ".*[\\/](ogv|speex-resampler-wasm)[\\/]/;

/** Bundler options that leave only the warnings worth reading. */
export const quiet = {
  checks: { bundlerTimings: false },
  onLog: (level, log, print) => NODE_BRANCH.test(log.message) || print(level, log),
};
