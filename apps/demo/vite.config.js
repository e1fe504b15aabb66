import { defaultClientConditions } from 'vite';

// Neither remark is a fault: the planner needs at once a reader that the formats package loads
// lazily, and the plugin that takes most of the time is the one that builds the workers.
const rolldownOptions = { checks: { ineffectiveDynamicImport: false, bundlerTimings: false } };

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
