import { existsSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
// eslint-disable-next-line @nx/enforce-module-boundaries -- test support is no part of a package's API
import { useStandIn } from '../../../../packages/msequence-driver/src/ilmsens/testing/stand-in';
import { useCommandProcess } from '../cli/testing/command-process';
import { runCommand, scratchFolder } from '../cli/testing/run-command';
import {
  EMULATOR,
  parseLines,
  QUICK_EMULATOR,
  trackRecording,
  writeRoom,
} from './testing/small-room';

const HEADER_BYTES = 128;
/** Two anchors, 511 chips, complex64. */
const FRAME_BYTES = 2 * 511 * 8;
const RANGES = { west: 1.42, east: 1.75 };

const start = useCommandProcess();
const framesIn = (path: string) =>
  existsSync(path) ? Math.floor((statSync(path).size - HEADER_BYTES) / FRAME_BYTES) : 0;
const line = (time: number) => `${JSON.stringify({ time, ranges: RANGES })}\n`;

describe('record', () => {
  it('leaves every complete frame readable after kill -9, also in mid-frame', async () => {
    const at = scratchFolder();
    const samples = at('walk/samples.npy');
    const room = writeRoom(at('room.json'));
    const { child, ended, until } = start([
      'record',
      room,
      ...EMULATOR,
      '--rate',
      '50',
      '--out',
      at('walk'),
    ]);
    await until(() => framesIn(samples) >= 4);
    child.kill('SIGKILL');
    await ended;
    expect((await trackRecording(at('walk'), at('result'))).rows).toHaveLength(framesIn(samples));

    truncateSync(samples, HEADER_BYTES + 3.5 * FRAME_BYTES);
    const cut = await trackRecording(at('walk'), at('result'));
    expect(cut.rows).toHaveLength(3);
    expect(cut.stderr).toContain('cut off');
  });

  it('leaves a whole recording when no more can be written', async () => {
    const at = scratchFolder();
    const args = ['record', writeRoom(at('room.json')), ...QUICK_EMULATOR, '--out', at('walk')];
    // A limit on the size of files fails as a full disk does: a short write, then an error.
    const { status, stderr } = await start(args, 'ulimit -f 220').ended;
    const frames = framesIn(at('walk/samples.npy'));
    expect(status).toBe(1);
    expect(stderr).toMatch(new RegExp(`cannot write: .*keeps its ${frames} frames`));
    const result = await trackRecording(at('walk'), at('result'));
    expect([result.rows.length, result.stderr]).toEqual([frames, '']);
  });
});

describe('calibrate', () => {
  const prompted = (out: string) => start(['calibrate', ...EMULATOR, '--out', out]);

  it('waits for Enter before each step', async () => {
    const file = scratchFolder()('calibration.json');
    const { child, ended, printed } = prompted(file);
    for (const step of [1, 2, 3]) {
      await printed('stderr', new RegExp(`Step ${step} of 3[^]*Enter\\.\\n$`));
      expect(existsSync(file)).toBe(false);
      child.stdin.write('\n');
    }
    expect([(await ended).status, existsSync(file)]).toEqual([0, true]);
  });

  it.each([
    ['Ctrl-C', 130],
    ['the end of input', 2],
  ])('writes nothing after %s at a prompt', async (cause, status) => {
    const at = scratchFolder();
    const { child, ended, printed } = prompted(at('calibration.json'));
    await printed('stderr', /Enter/);
    if (cause === 'Ctrl-C') child.kill('SIGINT');
    else child.stdin.end();
    expect([(await ended).status, readdirSync(at())]).toEqual([status, []]);
  });
});

describe('live --stdin', () => {
  const piped = (...more: string[]) =>
    start(['live', writeRoom(scratchFolder()('room.json')), '--stdin', ...more]);

  it('answers each line as it comes, and skips those that it cannot use', async () => {
    const { child, ended, printed } = piped('--max-lag', '1000');
    child.stdin.write(line(0));
    await printed('stdout', /\n/);
    const response = { re: [1, 0], im: [0, 0], startDelay: 0, sampleInterval: 1e-9 };
    const withoutPulse = JSON.stringify({ time: 0.1, responses: { west: response } });
    child.stdin.end(`nonsense\n${withoutPulse}\n${line(0.2)}`);
    const { status, stdout, stderr } = await ended;
    const estimates = parseLines(stdout);
    expect([status, ...estimates.map(({ time }) => time)]).toEqual([0, 0, 0.2]);
    expect(Math.hypot(estimates[1].x - 1.5, estimates[1].y - 1.1)).toBeLessThan(0.05);
    expect(stderr).toMatch(/line 2 skipped: it is not JSON[^]*0.1 s skipped: .*pulse/);
  });

  it('stops when its reader has had enough', async () => {
    const { child, ended, printed } = piped();
    child.stdin.write(line(0));
    await printed('stdout', /\n/);
    child.stdout.destroy();
    child.stdin.write(line(0.1));
    expect((await ended).status).toBe(0);
  });

  it('shows the track on the page, and ends on Ctrl-C', async () => {
    const { child, ended, printed } = piped('--serve', '--port', '0');
    const [url] = await printed('stderr', /http:\/\/127\.0\.0\.1:\d+\//);
    const events = (await fetch(`${url}live`)).body!.pipeThrough(new TextDecoderStream());
    child.stdin.write(line(0));
    let text = '';
    for await (const piece of events) if (/"frame".*\n\n/.test((text += piece))) break;
    expect(parseLines(text.replaceAll('data: ', ''))).toMatchObject([
      { kind: 'session', setup: { anchors: [{ id: 'west' }, { id: 'east' }] } },
      { kind: 'frame', estimate: { time: 0 }, map: { walls: expect.any(Array) } },
    ]);
    child.kill('SIGINT');
    expect((await ended).status).toBe(0);
  });
});

describe('with the C stand-in for the Ilmsens library', () => {
  const standIn = useStandIn();

  async function record() {
    const at = scratchFolder();
    const room = writeRoom(at('room.json'));
    const calibration = at('calibration.json');
    await runCommand(
      'calibrate',
      ...EMULATOR,
      '--carrier',
      '0',
      '--no-prompt',
      '--out',
      calibration,
    );
    const sounder = ['--library', standIn.library, '--calibration', calibration];
    return { at, ...start(['record', room, ...sounder, '--out', at('walk')]) };
  }

  it('lists the sensor', async () => {
    const { stdout } = await runCommand('devices', '--library', standIn.library);
    expect(stdout).toMatch(/library 1\.1\.1[^]*1 +stand-in +ready/);
  });

  it('switches the transmitter off on Ctrl-C', async () => {
    const { at, child, ended, until } = await record();
    await until(() => existsSync(at('walk/scene.json')));
    expect(standIn.isTransmitting()).toBe(true);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringContaining('Recorded') });
    expect(standIn.calls().slice(-2)).toEqual(['closeSensors, transmitter off', 'deinitHAL']);
  });

  it('keeps the frames from before an unplugging', async () => {
    standIn.steer({ FAIL: 'measGet -5 8' });
    const { status, stdout, stderr } = await (await record()).ended;
    expect(status).toBe(1);
    expect(stdout).toMatch(/Recorded [1-7] frame/);
    expect(stderr).toContain('unplugged');
  });
});
