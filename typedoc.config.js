import { readdirSync } from 'node:fs';

/** `npm run docs`: one reference for all packages, read from their sources. */
export default {
  name: 'mint-uwb',
  entryPointStrategy: 'packages',
  entryPoints: readdirSync('packages').map((name) => `packages/${name}`),
  packageOptions: {
    entryPoints: ['src/@(index|node).ts'],
    excludePrivate: true,
    disableSources: true,
    skipErrorChecking: true,
    validation: { notExported: false },
  },
  validation: { notExported: false },
  readme: 'none',
  out: 'out/api',
};
