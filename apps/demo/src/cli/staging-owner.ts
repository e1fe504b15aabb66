import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

/** The machine and the process, which earlier versions left out, and six letters from `mkdtemp`. */
const STAGING_NAME = /^\.mint-uwb-(?:([0-9a-f]{8})-(\d+)-)?[A-Za-z0-9]{6}$/;
/** In milliseconds. Where the owner cannot be asked, only so long a silence shows that it is gone. */
const LONGEST_SILENCE = 24 * 3600 * 1000;

/** How the name of this process's staging folder begins. A later run can tell its owner from it. */
export function stagingPrefix(pid = process.pid): string {
  return `.mint-uwb-${machineTag()}-${pid}-`;
}

/** Removes what runs left in `folder` that were killed outright. Those still running keep theirs. */
export function removeAbandonedStaging(folder: string): void {
  for (const name of attempt(() => readdirSync(folder)) ?? []) {
    const [isStaging, machine, pid] = STAGING_NAME.exec(name) ?? [];
    if (!isStaging) continue;
    const path = join(folder, name);
    attempt(() => {
      if (!lstatSync(path).isDirectory()) return;
      const isAbandoned = machine === machineTag() ? !isRunning(Number(pid)) : isSilent(path);
      if (isAbandoned) rmSync(path, { recursive: true });
    });
  }
}

/** An output folder may be on a disk that several machines share. */
function machineTag(): string {
  return createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
  // In a container, nothing may ever collect a killed process. Linux then lists it as a zombie.
  return !/\) Z [^)]*$/.test(attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? '');
}

function isSilent(staging: string): boolean {
  const paths = [staging, ...readdirSync(staging).map((name) => join(staging, name))];
  return paths.every((path) => Date.now() - lstatSync(path).mtimeMs > LONGEST_SILENCE);
}

/** Tidying up is never a reason for a run to fail. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
