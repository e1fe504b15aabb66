import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, beforeEach, expect, vi } from 'vitest';

const COMPILER = process.env.CC ?? 'cc';
const SOURCE = fileURLToPath(new URL('stand-in.c', import.meta.url));

function reasonToSkip() {
  if (process.env.CI) return undefined;
  if (process.platform === 'win32') return 'the stand-in library needs a POSIX system';
  if (spawnSync(COMPILER, ['--version']).status === 0) return undefined;
  return `no C compiler ("${COMPILER}") to build the stand-in library`;
}

/** Builds the C stand-in for the enclosing suite, and fails any test that breaks one of its rules. */
export function useStandIn() {
  const skipReason = reasonToSkip();
  const standIn = {
    folder: '',
    library: '',
    /** Sets the variables `STAND_IN_<name>`, which the next `open` reads. */
    steer(settings: Record<string, string | number>) {
      for (const [name, value] of Object.entries(settings)) {
        vi.stubEnv(`STAND_IN_${name}`, String(value));
      }
    },
    calls: () => (existsSync(log()) ? readFileSync(log(), 'utf8').trimEnd().split('\n') : []),
    isTransmitting: () =>
      /^(setPD 0|setMLBS)/.test(
        standIn.calls().findLast((call) => /^set(PD|MLBS)/.test(call)) ?? '',
      ),
    violations: () => standIn.calls().filter((call) => call.startsWith('VIOLATION')),
    forgetCalls: () => rmSync(log(), { force: true }),
  };
  const log = () => join(standIn.folder, 'calls.log');

  beforeAll(() => {
    standIn.folder = mkdtempSync(join(tmpdir(), 'mint-uwb-stand-in-'));
    standIn.library = join(standIn.folder, 'libstand_in.so');
    if (skipReason) return;
    execFileSync(COMPILER, ['-shared', '-fPIC', '-Wall', '-o', standIn.library, SOURCE]);
  });
  beforeEach(({ skip }) => {
    if (skipReason) skip(skipReason);
    standIn.forgetCalls();
    standIn.steer({ LOG: log() });
  });
  afterEach(() => {
    vi.unstubAllEnvs();
    expect(standIn.violations()).toEqual([]);
  });
  afterAll(() => rmSync(standIn.folder, { recursive: true, force: true }));
  return standIn;
}
