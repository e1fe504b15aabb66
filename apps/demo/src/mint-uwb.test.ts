import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'tsup';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import config from '../tsup.config.js';

// Built outside the checkout, where no node_modules can stand in for something left out of the bundle.
const folder = mkdtempSync(join(tmpdir(), 'mint-uwb-test-'));
const program = join(folder, 'dist', 'mint-uwb.js');
const run = (...args: string[]) =>
  spawnSync(process.execPath, [program, ...args], { cwd: folder, encoding: 'utf8' });

beforeAll(async () => {
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  await build({ ...config, config: false, silent: true, outDir: join(folder, 'dist') });
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe('the built command', () => {
  it('gives the same evaluation on two threads as on one', () => {
    const [one, two] = ['1', '2'].map((jobs) => {
      const result = run(
        'evaluate',
        'l-room',
        '--seeds=3',
        '--duration=1',
        '--method=classic',
        '--jobs',
        jobs,
        '--out',
        jobs,
      );
      expect(result).toMatchObject({ status: 0, stderr: '' });
      return readFileSync(join(folder, jobs, 'runs.csv'), 'utf8');
    });
    expect(two).toBe(one);
  });

  it("gives exit 2 for a worker's complaint about the input", () => {
    const result = run('evaluate', 'l-room', '--jobs=2', '--hide-walls=99');
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: --hide-walls.*\n$/),
    });
  });

  it('leaves nothing behind after Ctrl-C', async () => {
    expect(
      run('simulate', 'l-room', '--measurement=multipath-ranges', '--duration=400', '--out=long')
        .status,
    ).toBe(0);
    const child = spawn(process.execPath, [program, 'track', 'long/scene.json', '--out=result'], {
      cwd: folder,
    });
    const exited = once(child, 'exit');
    const isWriting = () => readdirSync(join(folder, 'result'), { recursive: true }).length > 0;
    await vi.waitFor(() => expect(isWriting()).toBe(true), { timeout: 60_000, interval: 10 });
    child.kill('SIGINT');
    expect(await exited).toEqual([null, 'SIGINT']);
    expect(existsSync(join(folder, 'result'))).toBe(false);
  });
});
