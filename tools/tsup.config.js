/** The benchmarks, bundled from the packages' sources as the command is. */
export default {
  entry: { bench: 'src/bench/main.ts' },
  format: 'esm',
  platform: 'node',
  target: 'node20',
  clean: true,
  noExternal: [/^@mint-uwb\//],
  skipNodeModulesBundle: true,
  esbuildOptions(options) {
    options.conditions = ['@mint-uwb/source'];
  },
};
