import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCalibrator, parseCalibrationFile } from '@mint-uwb/calibration';
import { createEmulator, pathChannel } from '@mint-uwb/msequence-driver';
import { SPEED_OF_LIGHT, type FrequencyResponse } from '@mint-uwb/signal';
import { describe, expect, it } from 'vitest';
import { runCommand, scratchFolder } from '../cli/testing/run-command';
import {
  EMULATOR,
  parseLines,
  QUICK_EMULATOR,
  readRows,
  trackRecording,
  writeRoom,
} from './testing/small-room';

const FIXTURE = join(import.meta.dirname, '../../fixtures/recording-v1');

const calibrateTo = (path: string, ...more: string[]) =>
  runCommand('calibrate', ...EMULATOR, '--no-prompt', '--out', path, ...more);
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The range of a lone path, from the slope of its phase. It must be under half the code's period. */
function rangeOf({ values: { re, im }, frequencyStep }: FrequencyResponse) {
  let [sumRe, sumIm] = [0, 0];
  for (let k = 1; k < re.length; k++) {
    sumRe += re[k] * re[k - 1] + im[k] * im[k - 1];
    sumIm += im[k] * re[k - 1] - re[k] * im[k - 1];
  }
  return (-Math.atan2(sumIm, sumRe) / (2 * Math.PI * frequencyStep)) * SPEED_OF_LIGHT;
}

describe('calibrate', () => {
  it.each([
    ['7e9', '--distance', '2,1.5'],
    ['7e9', '--lengths', '0.1,0.1,0.03'],
    ['0', '--distance', '2'],
    ['0', '--lengths', '0.1,0.1,0.03'],
  ])('gives a known delay back within 1 mm, at carrier %s with %s', async (carrier, ...method) => {
    const file = scratchFolder()('calibration.json');
    const { status, stderr } = await calibrateTo(file, '--carrier', carrier, ...method);
    expect(status).toBe(0);
    expect(stderr).toMatch(/crosstalk[^]*50 Ω[^]*through of channel 2[^]*code delay/);

    const calibration = parseCalibrationFile(readFileSync(file, 'utf8'));
    const ranges = [3.2172, 7.0049];
    const sameUnit = createEmulator({
      antennaDelay: 0.2 / (0.7 * SPEED_OF_LIGHT),
      channel: pathChannel((port) => [{ delay: ranges[port] / SPEED_OF_LIGHT, amplitude: 0.5 }]),
    });
    await sameUnit.open();
    await sameUnit.configure({ ...calibration, averages: 16 });
    const { value: frame } = await sameUnit.frames().next();
    await sameUnit.close();
    ranges.forEach((range, port) => {
      const response = createCalibrator(calibration).apply(port, frame.channels[port]);
      expect(Math.abs(rangeOf(response) - range)).toBeLessThan(1e-3);
    });
  });

  it('keeps an existing file, and says so before the first step', async () => {
    const file = scratchFolder()('calibration.json');
    writeFileSync(file, 'mine');
    const { status, stderr } = await calibrateTo(file);
    expect([status, readFileSync(file, 'utf8')]).toEqual([2, 'mine']);
    expect(stderr).not.toContain('Step');
  });
});

describe('the emulator from calibration to track', () => {
  it('tracks a recording to centimetres, with lost frames at their true times', async () => {
    const at = scratchFolder();
    const room = writeRoom(at('room.json'));
    await calibrateTo(at('walk/calibration.json'), room, '--distance', '1');
    const recorded = await runCommand(
      ...['record', room, '--emulator', '--speed', 'max', '--frames', '30', '--loss', '0.1'],
      ...['--calibration', at('walk/calibration.json'), '--out', at('walk')],
    );
    expect(recorded.stdout).toMatch(/Recorded 30 frames to .*; \d+ lost/);
    const { rows, errors, stderr } = await trackRecording(at('walk'), at('result'));
    expect(stderr).toBe('');
    expect(rows.at(-1)?.time).toBeGreaterThan(2.95);
    expect(median(errors())).toBeLessThan(0.02);
    expect(Math.max(...errors())).toBeLessThan(0.15);
  });

  it('follows --inputs, with the ports exchanged and I and Q crossed', async () => {
    const at = scratchFolder();
    await runCommand(
      ...['record', writeRoom(at('room.json')), ...QUICK_EMULATOR, '--inputs', '4:3,1:-2'],
      ...['--frames', '16', '--out', at('walk')],
    );
    expect(median((await trackRecording(at('walk'), at('result'))).errors())).toBeLessThan(0.02);
  });

  it.each([
    ['I/Q', ['--speed', 'max'], false],
    ['baseband', ['--speed', 'max', '--carrier', '0'], false],
    ['dropped frames', ['--speed', '1000', '--max-lag', '1e-6'], true],
  ])('replays the very track that live gave: %s', async (_, flags, drops) => {
    const at = scratchFolder();
    const live = await runCommand(
      ...['live', writeRoom(at('room.json')), ...EMULATOR, ...flags],
      ...['--frames', '12', '--record', at('walk')],
    );
    const estimates = parseLines(live.stdout);
    expect(estimates).toHaveLength(12);
    expect(live.stderr.includes('falling behind')).toBe(drops);
    expect((await trackRecording(at('walk'), at('result'))).rows).toEqual(estimates);
    const replay = await runCommand('live', at('walk/scene.json'), '--replay', '--speed', 'max');
    expect(replay.stdout).toBe(live.stdout);
  });

  it('replays in real time, at the given speed', async () => {
    const began = performance.now();
    const flags = ['--replay', '--speed', '0.25', '--frames', '3', '--max-lag', '1000'];
    const { stdout } = await runCommand('live', join(FIXTURE, 'scene.json'), ...flags);
    expect((performance.now() - began) / 1000).toBeGreaterThan(parseLines(stdout)[2].time / 0.25);
  });
});

it('still opens a recording and a calibration of version 1', async () => {
  const { rows, errors, stderr } = await trackRecording(FIXTURE, scratchFolder()('result'));
  expect([rows.length, stderr]).toEqual([8, '']);
  expect(Math.max(...errors())).toBeLessThan(0.1);
});

describe('bad input', () => {
  const stored = ['--emulator', '--calibration', join(FIXTURE, 'calibration.json')];
  it.each([
    [[...stored, '--order', '9'], {}, /calibration\.json: .*order 8.*order 9/],
    [[...stored, '--clock', '3e9'], {}, /calibration\.json: .*clock of 3.5 GHz/],
    [['--emulator', '--calibration', join(FIXTURE, 'scene.json')], {}, /not a calibration file/],
    [[...QUICK_EMULATOR, '--clock', '7'], {}, /clock must be in hertz/],
    [[...QUICK_EMULATOR, '--inputs', '1:2'], {}, /2 anchors.*inputs for 1/],
    [[...QUICK_EMULATOR, '--distance', '1,2,3'], {}, /one for each of west, east/],
    [[...QUICK_EMULATOR, '--distance', '0.001'], {}, /west is clipped/],
    [[...QUICK_EMULATOR], { anchors: [] }, /room\.json: anchors/],
    [stored, { pulse: { centerFrequency: 2e9, duration: 1e-9 } }, /room\.json: pulse: /],
    [[], {}, /--order 9 --clock/],
  ])('makes record exit 2 and write nothing: case %#', async (flags, changes, cause) => {
    const at = scratchFolder();
    const room = writeRoom(at('room.json'), changes);
    const { status, stderr } = await runCommand('record', room, '--out', at('walk'), ...flags);
    expect(stderr).toMatch(cause);
    expect([status, existsSync(at('walk'))]).toEqual([2, false]);
  });

  it('replaces a recording only with --force, and its own scene never', async () => {
    const at = scratchFolder();
    const record = (scene: string, ...more: string[]) =>
      runCommand('record', scene, ...QUICK_EMULATOR, '--out', at('walk'), '--frames', ...more);
    const room = writeRoom(at('room.json'));
    await record(room, '2');
    expect((await record(room, '3')).stderr).toContain('--force');
    expect((await record(at('walk/scene.json'), '3', '--force')).stderr).toContain('this input');
    expect(readRows(at('walk/times.csv'))).toHaveLength(2);
    expect((await record(room, '3', '--force')).status).toBe(0);
    expect(readRows(at('walk/times.csv'))).toHaveLength(3);
    expect(readdirSync(at('walk'))).toHaveLength(5);
  });
});

it('devices says why there is no sounder, and exits 0', async () => {
  const library = scratchFolder()('absent.so');
  const { status, stdout } = await runCommand('devices', '--library', library);
  expect(status).toBe(0);
  expect(stdout).toContain(`No sounder found: cannot load the Ilmsens library ${library}`);
});
