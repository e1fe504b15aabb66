import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { ROOT } from './paths';

/** What npm, Nx and Vitest tell their children about this checkout. A user's shell has none of it. */
const INHERITED =
  /^(npm_(?!config_)|npm_config_local_prefix$|NX_|VITEST|NODE_(ENV|PATH)$|FORCE_COLOR$)/;

/** No step takes this long, in milliseconds, unless it hangs. */
const TIMEOUT = 1_800_000;

/** The environment of a shell outside the checkout. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !INHERITED.test(name));
  const folders = (process.env.PATH ?? '').split(delimiter);
  const PATH = folders.filter((folder) => !folder.startsWith(ROOT)).join(delimiter);
  return { ...Object.fromEntries(kept), PATH };
}

/** Runs a program and returns its standard output. A failure throws, with all that it printed. */
export function run(folder: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: folder,
    env: userEnvironment(),
    encoding: 'utf8',
    timeout: TIMEOUT,
    maxBuffer: 2 ** 26,
  });
  if (status === 0) return stdout;
  throw new Error(
    `${program} ${args.join(' ')}: ${error ?? `status ${status}`}\n${stdout}${stderr}`,
  );
}

/** The path of one of the workspace's own tools. */
export function tool(name: string): string {
  return join(ROOT, 'node_modules', '.bin', name);
}

/** A new folder outside the checkout, which the caller removes. */
export function scratchFolder(purpose: string): string {
  return realpathSync(mkdtempSync(join(tmpdir(), `mint-uwb-${purpose}-`)));
}
