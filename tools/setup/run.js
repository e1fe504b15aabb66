// The scripts in this folder run before anything is installed, so they import only Node itself.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** `npm install -g` hands these to the scripts it runs. A nested npm must not act on them. */
const INHERITED_MODES = /^npm_config_(global|location|prefix|install_links|dry_run|omit)$/i;

/** Runs a program in the checkout, and returns its exit status. */
export function attempt(program, args, options = {}) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !INHERITED_MODES.test(name)),
  );
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && program === 'npm';
  const result = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', env, shell, ...options });
  return result.status ?? 1;
}

/** Runs npm with all its output on standard error, and ends this process if it fails. */
export function npm(...args) {
  const status = attempt('npm', args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) fail(`"npm ${args.join(' ')}" failed.`, status);
}

export function fail(message, status = 1) {
  console.error(message);
  process.exit(status);
}
