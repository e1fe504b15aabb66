import { defaultClientConditions } from 'vite';

// The formats package loads its plan reader lazily, and the planner needs it at once.
const rolldownOptions = { checks: { ineffectiveDynamicImport: false } };

/** The page. Its addresses are relative, so `dist/page` works from any folder of any web server. */
export default {
  root: `${import.meta.dirname}/src/page`,
  base: './',
  resolve: { conditions: ['@mint-uwb/source', ...defaultClientConditions] },
  worker: { format: 'es', rolldownOptions },
  build: {
    outDir: '../../dist/page',
    emptyOutDir: true,
    rolldownOptions,
    // The server's content security policy allows no `data:` addresses.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // In kB. The HDF5 library is that large, and is loaded only for a MATLAB v7.3 file.
    chunkSizeWarningLimit: 6000,
  },
};
