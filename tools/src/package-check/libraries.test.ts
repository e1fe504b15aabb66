import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { chromium } from 'playwright-core';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { examplesIn } from '../workspace/examples';
import { listPackages } from '../workspace/packages';
import { scratchFolder } from '../workspace/run';
import { runAsCommonJs, runAsModule, runInBrowser } from './run-example';
import { installInto, pack } from './scratch-project';

const packages = listPackages();
const project = scratchFolder('libraries');
const archives = new Map();
let browser;
let page;

beforeAll(async () => {
  const packed = pack(
    project,
    packages.map(({ manifest }) => manifest.name),
  );
  for (const { id, manifest } of packages) archives.set(id, packed.get(manifest.name));
  installInto(project, ...archives.values());
  browser = await chromium.launch({ executablePath: process.env.CHROME_BIN });
  page = await browser.newPage();
}, 600_000);

afterAll(async () => {
  await browser?.close();
  rmSync(project, { recursive: true });
});

/** Prints nothing unless importing adds a global, a listener on the process, or a timer. */
const sideEffectProbe = (entry) => `
  const names = (object) => Reflect.ownKeys(object).map(String);
  const state = () => [
    ...[globalThis, Object.prototype, Array.prototype, Math].flatMap(names),
    ...process.eventNames().map(String),
    ...process.getActiveResourcesInfo().filter((kind) => !/Req/.test(kind)),
  ];
  const before = state();
  await import('${entry}');
  // Zod keeps its own settings in a global.
  const added = state().filter((name) => !before.includes(name) && !name.startsWith('__zod'));
  if (added.length > 0) console.log(added.join());`;

it('the probe for side effects sees them', () => {
  writeFileSync(join(project, 'noisy.mjs'), 'globalThis.leak = setTimeout(() => {}, 50);');
  expect(runAsModule(project, sideEffectProbe('./noisy.mjs'))).toBe('leak,Timeout\n');
});

describe.each(packages)('$id', ({ id, manifest, entries }) => {
  const examples = examplesIn(`packages/${id}/README.md`);

  const archive = () => new Uint8Array(readFileSync(archives.get(id)));

  it('builds itself and what it imports before it is packed', () => {
    expect(manifest.scripts).toMatchObject({
      prebuild: 'node ../../tools/setup/build-imports.js',
      prepack: 'npm run build',
    });
  });

  it('passes publint', async () => {
    const { messages } = await publint({ pack: { tarball: archive().buffer }, strict: true });
    expect(messages.filter(({ type }) => type === 'error')).toEqual([]);
  });

  it('has types that resolve in every module mode', async () => {
    const entrypoints = entries.map((entry) => entry.replace(manifest.name, '.'));
    const analysis = await checkPackage(createPackageFromTarballData(archive()), { entrypoints });
    expect(analysis.types).toEqual({ kind: 'included' });
    expect(analysis.problems).toEqual([]);
  });

  it('has no side effects', () => {
    expect(manifest.sideEffects).toBe(false);
    for (const entry of entries) expect(runAsModule(project, sideEffectProbe(entry))).toBe('');
  });

  it('has an example that is fit for a browser', () => {
    expect(examples.filter(({ code }) => !needsNode(code))).not.toEqual([]);
  });

  it.each(examples)('runs $place from ESM, from CJS and in a browser', async ({ code }) => {
    const printed = [runAsModule(project, code), runAsCommonJs(project, code)];
    if (!needsNode(code)) printed.push(await runInBrowser(page, project, code));
    for (const text of printed) expect(text).toMatch(/\S/);
    expect(printed.join('\n')).not.toMatch(/\bNaN\b/);
  });
});

function needsNode(code) {
  return /from '(node:.*|@mint-uwb\/.*\/node)'/.test(code);
}
