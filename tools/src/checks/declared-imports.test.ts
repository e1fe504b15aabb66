import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { filesBelow, listPackages } from '../workspace/packages';
import { ROOT } from '../workspace/paths';

function importedPackages(folder) {
  const specifiers = filesBelow(folder, /\.ts$/)
    .filter((path) => !/\.test\.ts$|(^|\/)testing\//.test(path))
    .flatMap((path) => ts.preProcessFile(readFileSync(join(folder, path), 'utf8')).importedFiles)
    .map((imported) => imported.fileName)
    .filter((specifier) => !specifier.startsWith('.') && !isBuiltin(specifier));
  return new Set(specifiers.map((specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0]));
}

it.each(listPackages())('$id declares just what it imports', ({ folder, manifest }) => {
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  const untyped = declared.map((name) => name.replace(/^@types\//, ''));
  expect(new Set(untyped)).toEqual(importedPackages(join(folder, 'src')));
});

it('the command asks for the native modules, which it cannot bundle', () => {
  const root = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const driver = listPackages().find(({ id }) => id === 'msequence-driver');
  expect(root.optionalDependencies).toEqual({
    ...driver.manifest.optionalDependencies,
    serialport: expect.any(String),
  });
});
