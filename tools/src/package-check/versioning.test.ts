import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { listPackages } from '../workspace/packages';
import { ROOT } from '../workspace/paths';
import { run, scratchFolder, tool } from '../workspace/run';
import { copyCheckout } from './scratch-project';

const copy = scratchFolder('versioning');
afterAll(() => rmSync(copy, { recursive: true }));

const versions = () =>
  Object.fromEntries(listPackages(copy).map(({ id, manifest }) => [id, manifest.version]));

it('`changeset version` releases what is pending, and then bumps one package alone', () => {
  copyCheckout(copy);
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  run(copy, tool('changeset'), 'version');
  const released = versions();
  expect(Object.keys(released).filter((id) => released[id] === '0.0.0')).toEqual([]);

  const changeset = "---\n'@mint-uwb/signal': patch\n---\n\nA trial change.\n";
  writeFileSync(join(copy, '.changeset', 'trial.md'), changeset);
  run(copy, tool('changeset'), 'version');
  const signal = released.signal.replace(/\d+$/, (patch) => Number(patch) + 1);
  expect(versions()).toEqual({ ...released, signal });
  expect(readFileSync(join(copy, 'packages/signal/CHANGELOG.md'), 'utf8')).toContain('A trial');
});
