import { readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../workspace/paths';
import { run, scratchFolder } from '../workspace/run';
import type { OtherCommit } from './row';

/** Bundles a commit's trackers from git, with the libraries that are installed now. */
export function loadCommit(revision: string): OtherCommit {
  const git = (...args: string[]): string => run(ROOT, 'git', ...args).trim();
  const name = git('rev-parse', '--short', '--verify', '--end-of-options', `${revision}^{commit}`);
  const folder = scratchFolder('bench');
  try {
    git('archive', '--output', join(folder, 'packages.tar'), name, 'packages');
    run(folder, 'tar', '-xf', 'packages.tar');
    const entryOf = (id: string): string => join(folder, 'packages', id, 'src', 'index.ts');
    const ids = readdirSync(join(folder, 'packages'));
    const outfile = join(folder, 'slam.cjs');
    buildSync({
      entryPoints: [entryOf('slam')],
      alias: Object.fromEntries(ids.map((id) => [`@mint-uwb/${id}`, entryOf(id)])),
      nodePaths: [join(ROOT, 'node_modules')],
      tsconfig: join(ROOT, 'tools', 'tsconfig.json'),
      bundle: true,
      platform: 'node',
      target: 'node20',
      // The sources are modules, and so strict.
      banner: { js: "'use strict';" },
      outfile,
    });
    return { name, createTracker: createRequire(import.meta.url)(outfile).createTracker };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
