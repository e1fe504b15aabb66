// Installs the locked dependencies, unless they are already there.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, npm, ROOT } from './run.js';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  fail(`mint-uwb needs Node 20.19 or later. This is ${process.version}.`);
}

/** npm's own record of what it has put into node_modules. */
const INSTALLED = join(ROOT, 'node_modules', '.package-lock.json');

function isCurrent() {
  const packagesIn = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;
  const installed = packagesIn(INSTALLED);
  return Object.entries(packagesIn(join(ROOT, 'package-lock.json'))).every(
    ([path, { version, optional, devOptional }]) =>
      !path.includes('node_modules') ||
      (path in installed ? installed[path].version === version : optional || devOptional),
  );
}

// Every native module comes prebuilt, and without scripts npm does not call `prepare` again.
const flags = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund'];
if (!existsSync(INSTALLED)) npm('ci', ...flags);
else if (!isCurrent()) npm('install', ...flags);
