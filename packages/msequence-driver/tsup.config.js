import { libraryBuild } from '../../tsup.base.js';

export default libraryBuild({
  entry: ['src/index.ts', 'src/node.ts'],
  // Both entries must share one `SounderError`, in CommonJS too, or `instanceof` would fail.
  splitting: true,
  external: ['koffi', 'usb'],
});
