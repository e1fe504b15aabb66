import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths';

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly sideEffects?: boolean;
  readonly scripts?: Readonly<Record<string, string>>;
  readonly exports: Readonly<Record<string, unknown>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
}

export interface Package {
  /** The name without its scope, which is also that of its folder. */
  readonly id: string;
  readonly folder: string;
  readonly manifest: Manifest;
  /** The code that a user may import, such as `@mint-uwb/signal`. */
  readonly entries: readonly string[];
}

/** The publishable packages of a checkout. */
export function listPackages(root = ROOT): Package[] {
  return readdirSync(join(root, 'packages')).map((id) => {
    const folder = join(root, 'packages', id);
    const manifest: Manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const entries = Object.keys(manifest.exports)
      .filter((path) => !path.endsWith('.json'))
      .map((path) => manifest.name + path.slice(1));
    return { id, folder, manifest, entries };
  });
}

/** The paths, relative to a folder and sorted, of the files below it whose names match. */
export function filesBelow(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => pattern.test(path))
    .sort();
}
