import { readFileSync } from 'node:fs';
import { mSequence } from '@mint-uwb/signal';
import { expect, it } from 'vitest';
import { calibrate, createCalibrator, parseCalibrationFile, toCalibrationFile } from './index';
import { PASSBAND, testSounder } from './testing/sounder';

const stored = readFileSync(new URL('../fixtures/calibration-v1.json', import.meta.url), 'utf8');

it('gives back exactly the calibration that was stored', () => {
  const { measurements } = testSounder({ ...PASSBAND, order: 9 }, { noise: 1e-3 });
  const calibration = calibrate({ ...measurements, extraDelay: 0.4e-9 });
  expect(parseCalibrationFile(JSON.stringify(toCalibrationFile(calibration)))).toEqual(calibration);
});

it('opens a file of version 1', () => {
  // Its through is the code at 0.5 V over crosstalk at 0.125 V, and its extra delay one chip.
  const code = mSequence(4);
  const received = code.map((chip, n) => 0.125 * chip + 0.25 * code.at(n - 1));
  const { values } = createCalibrator(parseCalibrationFile(stored)).apply(0, received);
  expect(values.re.length).toBe(8);
  for (const value of values.re.subarray(1)) expect(value).toBeCloseTo(0.5, 12);
});

it.each([
  ['a later version', (file) => (file.version = 2), /^lab\.json: version: .*version 1 only/],
  ['another format', (file) => delete file.format, /not a calibration file/],
  ['a misspelt key', (file) => (file.clok = 1), /clok/],
  ['a null', (file) => (file.channels[0].through.re[3] = null), /channels\[0\]\.through\.re\[3\]/],
  ['a short period', (file) => file.channels[0].through.im.pop(), /^lab\.json: .*14 samples/],
  ['no signal', (file) => (file.channels[0].through = file.channels[0].crosstalk), /no signal/],
])('refuses a file with %s', (_, spoil, message) => {
  const file = JSON.parse(stored);
  spoil(file);
  expect(() => parseCalibrationFile(JSON.stringify(file), 'lab.json')).toThrow(message);
});

it('refuses a file that was cut short', () => {
  expect(() => parseCalibrationFile(stored.slice(0, 90), 'lab.json')).toThrow('lab.json: not JSON');
});
