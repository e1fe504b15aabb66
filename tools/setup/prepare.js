// Builds the command and its page, which is all that a packed file or a git install holds.
import './install.js';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { npm, ROOT } from './run.js';

const OUTPUTS = ['apps/demo/dist/mint-uwb.js', 'apps/demo/dist/page/index.html'];
const INPUTS = ['apps/demo', 'packages', 'package.json', 'package-lock.json', 'tsconfig.base.json'];
const GENERATED = new Set(['dist', 'node_modules']);

/** When a file, or anything in a folder, last changed. A folder's own time tells of deletions. */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  const names = readdirSync(path).filter((name) => !GENERATED.has(name));
  return Math.max(stats.mtimeMs, ...names.map((name) => lastChange(join(path, name))));
}

// An install from git calls this twice, and `npm pack` calls it after a build too.
const timesOf = (paths) => paths.map((path) => lastChange(join(ROOT, path)));
if (Math.min(...timesOf(OUTPUTS)) < Math.max(...timesOf(INPUTS))) {
  npm('run', 'build', '--workspace', 'apps/demo');
}
