import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each package may import. The app and the tools may import everything. */
const LAYERS = {
  geometry: [],
  signal: [],
  estimation: ['geometry', 'signal'],
  simulation: ['geometry', 'signal'],
  formats: ['geometry', 'signal'],
  calibration: ['signal'],
  'msequence-driver': ['signal'],
  slam: ['geometry', 'signal', 'estimation'],
};

function boundaries(alsoAllowed) {
  const depConstraints = Object.entries(LAYERS).map(([name, below]) => ({
    sourceTag: `scope:${name}`,
    onlyDependOnLibsWithTags: [...below, ...(below.length > 0 ? alsoAllowed : [])].map(
      (layer) => `scope:${layer}`,
    ),
  }));
  depConstraints.push({ sourceTag: 'scope:app', onlyDependOnLibsWithTags: ['*'] });
  return ['error', { depConstraints, checkDynamicDependenciesExceptions: ['@mint-uwb/*'] }];
}

export default [
  { ignores: ['**/dist', '**/.nx', 'out'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['**/src/**/*.ts'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': boundaries([]),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['**/src/**/*.test.ts', '**/src/**/testing/**/*.ts'],
    rules: {
      '@nx/enforce-module-boundaries': boundaries(['simulation', 'formats']),
      '@typescript-eslint/explicit-function-return-type': 'off',
    },
  },
];
