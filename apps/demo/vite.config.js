import { defaultClientConditions } from 'vite';

/** The page. Its addresses are relative, so `dist/page` works from any folder of any web server. */
export default {
  root: `${import.meta.dirname}/src/page`,
  base: './',
  logLevel: 'warn',
  resolve: { conditions: ['@mint-uwb/source', ...defaultClientConditions] },
  worker: { format: 'es' },
  build: {
    outDir: '../../dist/page',
    emptyOutDir: true,
    // The server's content security policy allows no `data:` addresses.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // In kB. The HDF5 library is that large, and is loaded only for a MATLAB v7.3 file.
    chunkSizeWarningLimit: 6000,
  },
};
