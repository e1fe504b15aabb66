import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { useCommandProcess } from '../../cli/testing/command-process';
import { runCommand, scratchFolder } from '../../cli/testing/run-command';
import { openNodePort } from '../../stream/port/node-port';
import { ANCHORS, createShell, lecLine } from '../../stream/testing/dwm1001';

const start = useCommandProcess();
const hasSocat = !spawnSync('socat', ['-V']).error;
const PATIENCE = { timeout: 60_000, interval: 10 };

/** Joins a terminal at `path` to another, on which a stand-in for a DWM1001 ranges at 20 Hz. */
async function plugIn(path: string, place: number[], state?: Parameters<typeof createShell>[0]) {
  const far = `${path}-far`;
  const socat = spawn(
    'socat',
    [path, far].map((link) => `pty,raw,echo=0,link=${link}`),
  );
  onTestFinished(() => void socat.kill());
  await vi.waitUntil(() => existsSync(path) && existsSync(far), PATIENCE);
  const [port, shell] = [await openNodePort(far, 115_200), createShell(state)];
  const say = (text: string) => port.write(Buffer.from(text, 'latin1')).catch(() => undefined);
  const rounds = setInterval(() => say(shell.round(place)), 50);
  void (async () => {
    for (let keys; (keys = await port.read().catch(() => undefined));) {
      await say(shell.receive(Buffer.from(keys).toString(), performance.now() / 1000));
    }
    clearInterval(rounds);
    await port.close();
  })();
  return async function unplug() {
    socat.kill();
    await once(socat, 'close');
  };
}

describe.skipIf(!hasSocat && !process.env.CI)('on a pair of terminals', () => {
  it('live starts the shell, outlives the cable, and records what track replays', async () => {
    const at = scratchFolder();
    const unplug = await plugIn(at('tty'), [2, 1]);
    const live = start(['live', '--serial', at('tty'), '--record', at('walk'), '--max-lag', '100']);
    await live.printed('stdout', /(.*\n){5}/);
    await unplug();
    await live.printed('stderr', /has gone/);
    await plugIn(at('tty'), [2.5, 1], { isOpen: true, isRunning: true });
    await live.printed('stdout', /"x":2\.(49|50)/);
    live.child.kill('SIGINT');
    const { status, stdout, stderr } = await live.ended;
    expect([status, stderr]).toEqual([0, expect.stringMatching(/DWM1001[^]*is back[^]*Recorded/)]);
    expect(readFileSync(at('walk', 'capture.log'), 'latin1')).toContain('dwm> lec');

    await runCommand('track', at('walk', 'scene.json'), '--out', at('out'));
    const rows = readFileSync(at('out', 'track.csv'), 'utf8').trim().split('\n').slice(1);
    const tracked = stdout
      .trim()
      .split('\n')
      .map((text) => JSON.parse(text));
    expect(
      rows.slice(0, tracked.length).map((row) => row.split(',').slice(0, 3).map(Number)),
    ).toEqual(tracked.map(({ time, x, y }) => [time, Number(x), Number(y)]));
  });

  it('a port that hangs up between two reads is seen to have gone', async () => {
    const path = scratchFolder()('tty');
    const unplug = await plugIn(path, [2, 1]);
    const port = await openNodePort(path, 115_200);
    await expect(openNodePort(path, 115_200)).rejects.toThrow('another program has it open');
    await unplug();
    await expect(port.read()).rejects.toThrow();
    await port.close();
  });
});

describe('live refuses', () => {
  it.each([
    [['--serial', 'absent'], 'there is no such port'],
    [['--serial', 'file'], 'it is no serial port'],
    [['--serial', 'file', '--kit', 'x'], 'only dwm1001, '],
    [['--emulator', '--kit', 'x'], '--kit needs --serial or --stdin'],
  ])('%j', async ([source, name, ...more], cause) => {
    const at = scratchFolder();
    writeFileSync(at('file'), '');
    const run = await runCommand('live', source, source === '--serial' ? at(name) : name, ...more);
    expect([run.status, run.stderr]).toEqual([2, expect.stringContaining(cause)]);
  });
});

describe('live --stdin', () => {
  function piped(text: string, prelude?: string) {
    const scene = scratchFolder()('scene.json');
    writeFileSync(scene, JSON.stringify({ version: 1, anchors: ANCHORS, agentHeight: 1 }));
    const { child, ended } = start(['live', scene, '--stdin', '--speed', 'max'], prelude);
    child.stdin.end(text);
    return ended;
  }

  it('exits with 2 if no line was usable', async () => {
    const { status, stderr } = await piped('{"ranges":{"other":1}}\n');
    expect([status, stderr]).toEqual([2, expect.stringContaining('none of its anchors')]);
  });

  it.runIf(existsSync('/dev/full'))('says in one line that the disk is full', async () => {
    const { status, stderr } = await piped(lecLine([2, 1]).repeat(3), 'exec >/dev/full');
    expect([status, ...stderr.trim().split('\n').slice(1)]).toEqual([
      1,
      'error: standard output: cannot write: the disk is full',
    ]);
  });
});
