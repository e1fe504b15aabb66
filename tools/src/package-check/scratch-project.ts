import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../workspace/paths';
import { run } from '../workspace/run';

/** Packs the workspaces named, or else the root, as they are built now. Gives each name's archive. */
export function pack(destination: string, workspaces: readonly string[] = []): Map<string, string> {
  const flags = ['--ignore-scripts', '--json', '--pack-destination', destination];
  const printed = run(
    ROOT,
    'npm',
    'pack',
    ...flags,
    ...workspaces.map((name) => `--workspace=${name}`),
  );
  // Before version 11, npm runs `prepare` all the same, and that prints too.
  const report = JSON.parse(printed.slice(printed.search(/^[[{]$/m)));
  const archives = Object.values<{ name: string; filename: string }>(report);
  return new Map(archives.map(({ name, filename }) => [name, join(destination, filename)]));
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
