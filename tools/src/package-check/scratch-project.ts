import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../workspace/paths';
import { run } from '../workspace/run';

/** Packs the package in `source` as it is built now, and returns the path of the archive. */
export function pack(source: string, destination: string): string {
  const flags = ['--ignore-scripts', '--silent', '--pack-destination', destination];
  // Before version 11, npm runs `prepare` all the same, and that prints too.
  const lines = run(source, 'npm', 'pack', ...flags)
    .trim()
    .split('\n');
  return join(destination, lines[lines.length - 1]);
}

/** Makes an empty project and installs into it, as a user would. */
export function installInto(folder: string, ...specifiers: string[]): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "name": "user", "private": true }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specifiers);
}

/** Copies the checkout, with any changes that are not committed yet, into a new git repository. */
export function copyCheckout(folder: string): void {
  const listed = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of listed.split('\0')) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(folder, path));
  }
  const settings = ['user.name=check', 'user.email=check@localhost', 'commit.gpgsign=false'];
  run(folder, 'git', 'init', '--initial-branch=main');
  run(folder, 'git', 'add', '--all');
  run(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Copy');
}
