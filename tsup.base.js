/** The build that every library shares: ESM, CJS and declarations. */
export function libraryBuild(overrides = {}) {
  return {
    entry: ['src/index.ts'],
    format: ['esm', 'cjs'],
    target: 'es2023',
    platform: 'neutral',
    clean: true,
    // tsup sets `baseUrl`, which TypeScript 6 deprecates. Types are checked by `typecheck`.
    dts: { compilerOptions: { ignoreDeprecations: '6.0', noCheck: true } },
    ...overrides,
  };
}
