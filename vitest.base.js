// This condition resolves workspace packages to their sources, so tests need no prior build.
const conditions = ['@mint-uwb/source'];

export default {
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ['src/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 1,
    isolate: false,
  },
};
