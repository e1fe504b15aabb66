import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, onTestFinished, vi } from 'vitest';

const SOURCES = join(import.meta.dirname, '../..');
/** In milliseconds. Only a test that has failed waits this long. */
const PATIENCE = { timeout: 100_000, interval: 20 };

/** Bundles the command for the enclosing suite, to run it where signals and pipes are real. */
export function useCommandProcess() {
  let folder: string;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'mint-uwb-command-'));
    symlinkSync(join(SOURCES, '../../../node_modules'), join(folder, 'node_modules'));
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await build({
      entryPoints: [join(SOURCES, 'mint-uwb.ts')],
      outdir: folder,
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      mainFields: ['module', 'main'],
      conditions: ['@mint-uwb/source', 'module'],
      // The last two are large, and not used here.
      external: ['koffi', 'usb', 'serialport', 'h5wasm', 'mathjs'],
      banner: {
        js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
      },
    });
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  /** `prelude` is run first by the shell that then becomes the command. */
  return function start(args: string[], prelude = ':') {
    const command = [process.execPath, join(folder, 'mint-uwb.js'), ...args];
    const child = spawn('sh', ['-c', `${prelude}; exec "$@"`, 'sh', ...command]);
    onTestFinished(() => void child.kill('SIGKILL'));
    const printed = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
    let hasEnded = false;
    child.on('close', () => (hasEnded = true));
    const until = <T>(check: () => T) =>
      vi.waitUntil(() => {
        const result = check();
        if (!result && hasEnded) throw new Error(`The command ended early: ${printed.stderr}`);
        return result;
      }, PATIENCE);
    return {
      child,
      until,
      ended: once(child, 'close').then(([status]) => ({ status, ...printed })),
      printed: (stream: keyof typeof printed, pattern: RegExp) =>
        until(() => pattern.exec(printed[stream])),
    };
  };
}
