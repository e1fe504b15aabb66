/**
 * The command, with the workspace packages and every JavaScript dependency bundled in. Each lazy
 * `import()` becomes a chunk of its own, so that `--help` loads next to nothing.
 */
export default {
  entry: { 'mint-uwb': 'src/mint-uwb.ts' },
  format: 'esm',
  platform: 'node',
  target: 'node20',
  splitting: true,
  removeNodeProtocol: false,
  // The page has a build of its own.
  clean: ['!page/**'],
  // Native modules cannot be bundled. Only the sounder and serial ports need them.
  external: ['koffi', 'usb', 'serialport'],
  noExternal: [/^(?!koffi$|usb$|serialport$)/],
  // CommonJS dependencies expect `require`.
  banner: {
    js: "import { createRequire as createBundleRequire } from 'node:module'; const require = createBundleRequire(import.meta.url);",
  },
  esbuildOptions(options) {
    options.conditions = ['@mint-uwb/source', 'module'];
    options.chunkNames = 'chunks/[name]-[hash]';
  },
};
