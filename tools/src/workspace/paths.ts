import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function rootAbove(folder: string): string {
  if (existsSync(join(folder, 'nx.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('The tools run only inside a checkout.');
  return rootAbove(dirname(folder));
}

/** The checkout, whether this file runs from its source or from a bundle. */
export const ROOT = rootAbove(dirname(fileURLToPath(import.meta.url)));

/** The built `mint-uwb`. */
export const COMMAND = join(ROOT, 'apps', 'demo', 'dist', 'mint-uwb.js');
