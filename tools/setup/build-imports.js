// A package's `prebuild`: its built files import those of other packages, so these are built too.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, ROOT } from './run.js';

const SCOPE = '@mint-uwb/';

function importsOf(folder) {
  const { dependencies = {} } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return Object.keys(dependencies)
    .filter((name) => name.startsWith(SCOPE))
    .flatMap((name) => [name, ...importsOf(join(ROOT, 'packages', name.slice(SCOPE.length)))]);
}

// Nx has been told all that it is to build.
if (!process.env.NX_TASK_TARGET_PROJECT) {
  await import('./install.js');
  const names = [...new Set(importsOf(process.cwd()))];
  if (names.length > 0) npm('exec', '--', 'nx', 'run-many', '-t', 'build', '-p', names.join());
}
