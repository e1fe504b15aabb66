import { join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { ROOT } from '../workspace/paths';

const eslint = new ESLint({ cwd: ROOT });

async function brokenRules(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(ROOT, 'packages', file) });
  return messages.map((message) => message.ruleId);
}

it.each([
  ['signal/src/a.ts', '@mint-uwb/geometry'],
  ['estimation/src/a.ts', '@mint-uwb/slam'],
  ['calibration/src/a.ts', '@mint-uwb/geometry'],
  ['slam/src/a.ts', '@mint-uwb/simulation'],
  ['slam/src/a.ts', '../../geometry/src/index'],
  ['geometry/src/a.test.ts', '@mint-uwb/simulation'],
  ['slam/src/a.test.ts', '@mint-uwb/calibration'],
])('%s may not import %s', async (file, name) => {
  expect(await brokenRules(file, `import '${name}';`)).toEqual(['@nx/enforce-module-boundaries']);
});

it.each([
  ['slam/src/a.ts', '@mint-uwb/estimation'],
  ['slam/src/a.test.ts', '@mint-uwb/simulation'],
  ['estimation/src/testing/a.ts', '@mint-uwb/formats'],
])('%s may import %s', async (file, name) => {
  expect(await brokenRules(file, `import '${name}';`)).toEqual([]);
});

it.each(['Math.random()', 'Date.now()'])('a package may not call %s', async (call) => {
  const rules = await brokenRules('slam/src/a.ts', `export const value = ${call};`);
  expect(rules).toEqual(['no-restricted-properties']);
});
