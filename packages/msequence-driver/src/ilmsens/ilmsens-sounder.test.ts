import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import type { Sounder, SounderSettings } from '../sounder';
import { sounderError, take } from '../testing/streams';
import { blockFor } from './exit-guard';
import { findIlmsensSounders } from './find-sounders';
import { createIlmsensSounder, type IlmsensOptions } from './ilmsens-sounder';
import { bundleProgram } from './testing/bundle-program';
import { useStandIn } from './testing/stand-in';

const SETTINGS = { order: 9, clock: 13.312e9, averages: 4 };
const STEP = 0.8 / 8192;
const SHUTDOWN = ['measStop', 'setPD 1', 'closeSensors, transmitter off', 'deinitHAL'];

describe('the binding, against the C stand-in', () => {
  const standIn = useStandIn();
  let sounder: Sounder | undefined;
  afterEach(() => sounder?.close());

  async function ready(settings: Partial<SounderSettings> = {}, options: IlmsensOptions = {}) {
    sounder = createIlmsensSounder({ library: standIn.library, ...options });
    await sounder.open();
    await sounder.configure({ ...SETTINGS, ...settings });
    return sounder;
  }

  async function measure(settings?: Partial<SounderSettings>, options?: IlmsensOptions) {
    try {
      return await take(await ready(settings, options), 3, { timeout: 0.2 });
    } finally {
      await sounder?.close();
    }
  }

  it('makes the calls of the manual in its order', async () => {
    await measure({ waitCycles: 2 });
    expect(standIn.calls()).toEqual([
      'initHAL',
      'openSensors 1',
      'getModId 1',
      'setupSensors order 9, subsampling 512, 13.312 GHz, oversampling 1, 1 to 2',
      'setMaster 1 1',
      'synchMS 0',
      'synchMS 1',
      'setMLBS',
      'setAvg 4 2',
      'getModInfo 1',
      'setPD 1',
      'setPD 0',
      'measRun 2',
      ...SHUTDOWN,
    ]);
  });

  it('scales to volts and leaves the status word out', async () => {
    const [{ channels }] = await measure();
    channels.forEach(({ re }, index) => {
      const expected = re.map((_, chip) => (chip % 3 ? 1000 : -1000) + index + 1);
      expect(re.map((volts) => Math.round(1e6 * (volts / STEP)) / 1e6)).toEqual(expected);
    });
  });

  it('takes I and Q from the receivers that the inputs name, across a wired group', async () => {
    standIn.steer({ SENSORS: 2 });
    const inputs = [
      { i: 3, q: 1 },
      { i: 2, q: -4 },
    ];
    const [{ channels }] = await measure({ carrier: 7e9, inputs }, { sensors: [2, 1] });
    const steps = channels.flatMap(({ re, im }) => [re[1], im[1]].map((v) => Math.round(v / STEP)));
    expect(steps).toEqual([1003, 1001, 1002, -1004]);
    expect(standIn.calls().filter((call) => call.startsWith('setMaster'))).toEqual([
      'setMaster 2 0',
      'setMaster 1 0',
      'setMaster 2 1',
    ]);
  });

  it('has the transmitter off after every set-up, also one that is refused', async () => {
    const open = await ready();
    expect(standIn.isTransmitting()).toBe(false);
    await expect(open.configure({ ...SETTINGS, averages: 5000 })).rejects.toThrow('averages');
    expect(standIn.isTransmitting()).toBe(false);
  });

  it.each(['setPD -99 1 1', 'setPD -99 3 1'])('tries again on closing after "%s"', async (FAIL) => {
    standIn.steer({ FAIL });
    await expect(measure()).rejects.toThrow('the transmitter may still be on');
    expect(standIn.calls().slice(-3)).toEqual(SHUTDOWN.slice(1));
  });

  it('switches the transmitter off when a signal ends the program during set-up', () => {
    standIn.steer({ RAISE: constants.signals.SIGTERM });
    const args = [bundleProgram(standIn.folder), standIn.library, 'set-up'];
    expect(spawnSync(process.execPath, args, { timeout: 100_000 }).signal).toBe('SIGTERM');
    expect(standIn.calls().slice(-3)).toEqual(SHUTDOWN.slice(1));
  });

  it('reports sensors whose counters differ, and switches off', async () => {
    standIn.steer({ SENSORS: 3, SLIP: 2 });
    await expect(measure({}, { sensors: [2, 1, 3] })).rejects.toThrow(
      'out of step: sensor 2 sent data set 1 and sensor 3 sent 2',
    );
    expect(standIn.calls().slice(-4)).toEqual(SHUTDOWN);
  });

  it.each([
    ['spare wired sensors are made slaves', {}, { sensors: [2] }, ['1 0', '3 0', '2 1']],
    ['an independent one stays a master', { APART: 3 }, { independent: [3] }, ['2 0', '1 1']],
    ['a lone one leaves the rest alone', { APART: 1 }, { independent: ['stand-in'] }, ['1 1']],
    ['one that another program holds is passed over', { HELD: 2 }, {}, ['3 0', '1 1']],
    ['even if it is named by id', { HELD: 3 }, { independent: ['stand-in 3'] }, ['2 0', '1 1']],
  ])('leaves one master in a group: %s', async (_, steering, options, modes) => {
    standIn.steer({ SENSORS: 3, ...steering });
    expect(await measure({}, options)).toHaveLength(3);
    const calls = standIn.calls().filter((call) => call.startsWith('setMaster'));
    expect(calls).toEqual(modes.map((mode) => `setMaster ${mode}`));
  });

  it.each([
    ['left,right', 2],
    ['right,left', 1],
  ])('finds a sensor by its id among "%s"', async (IDS, number) => {
    standIn.steer({ SENSORS: 2, IDS });
    await measure({}, { sensors: ['right'] });
    expect(standIn.calls()).toContain(`setMaster ${number} 1`);
  });

  it.each([
    [{ sensors: ['c'] }, 'no sensor has the id "c": 1 has "a", 2 has "b", 3 has "b", 4 has none'],
    [{ sensors: ['b'] }, 'sensors 2 and 3 share the id "b"'],
    [{ sensors: ['a', 1] }, 'each sensor only once'],
    [{ sensors: [1, 2], independent: [2] }, 'sensor 2 is independent'],
  ])('refuses the choice %j', async (options, message) => {
    standIn.steer({ SENSORS: 4, IDS: 'a,b,b' });
    await expect(measure({}, options)).rejects.toThrow(message);
    expect(standIn.calls().at(-1)).toBe('deinitHAL');
  });

  it('goes on without an id, unless the sensor is gone', async () => {
    standIn.steer({ FAIL: 'getModId -9 1' });
    sounder = createIlmsensSounder({ library: standIn.library });
    expect(await sounder.open()).toBe('Ilmsens sensor 1');
    await sounder.close();
    standIn.steer({ FAIL: 'getModId -5 1' });
    await expect(measure()).rejects.toMatchObject(sounderError('unplugged'));
  });

  it('leaves the event loop free while it waits for a frame', async () => {
    const stream = (await ready({ waitCycles: 60_000 })).frames();
    const first = stream.next();
    while (!standIn.calls().includes('measRun 2')) await new Promise(setImmediate);
    // Were each read to block for its tenth of a second, this would outlast the minute-long frame.
    for (let turn = 0; turn < 2000; turn++) await new Promise(setImmediate);
    await sounder?.close();
    expect((await first).done).toBe(true);
  });

  it('hands a consumer that blocks the thread fresh frames, not the backlog', async () => {
    const times = [];
    for await (const { time } of (await ready()).frames({ queueLength: 4 })) {
      if (times.push(time) === 15) break;
      blockFor(0.03);
      await new Promise(setImmediate);
    }
    // Fifteen frames in a row would span 0.054 s of the 0.42 s that have passed.
    expect(times[14] - times[0]).toBeGreaterThan(0.2);
  });

  it.each([
    [-1, 'invalid-settings'],
    [-2, 'wrong-state'],
    [-3, 'busy'],
    [-4, 'no-permission'],
    [-5, 'unplugged'],
    [-6, 'device-fault'],
    [-7, 'busy'],
    [-8, 'timeout'],
    [-9, 'invalid-settings'],
    [-99, 'device-fault'],
    [7, 'device-fault'],
  ])('turns a read that returns %i into "%s", and switches off', async (code, kind) => {
    standIn.steer({ FAIL: `measGet ${code} 2` });
    await expect(measure()).rejects.toMatchObject(sounderError(kind));
    expect(standIn.calls().slice(-4, -2)).toEqual(['measStop', 'setPD 1']);
    expect(standIn.calls().at(-1)).toBe('deinitHAL');
  });

  it.each([
    ...['initHAL', 'openSensors', 'setupSensors', 'setMaster', 'synchMS'],
    ...['setMLBS', 'setAvg', 'getModInfo', 'measRun', 'measRdy'],
  ])('names %s when it fails, and lets go of everything', async (name) => {
    standIn.steer({ FAIL: `${name} -3 1` });
    await expect(measure()).rejects.toThrow(`${name} returned -3`);
    expect(standIn.isTransmitting()).toBe(false);
    standIn.steer({ FAIL: 'none 0 0' });
    expect(await measure()).toHaveLength(3);
  });

  it.each(['setPD -99 1', 'setPD -99 3', 'measStop -99 1'])(
    'warns that the transmitter may be on after "%s"',
    async (failure) => {
      standIn.steer({ FAIL: failure });
      await expect(measure()).rejects.toThrow('the transmitter may still be on');
      // Trying to switch off all the same is out of order, and right.
      standIn.forgetCalls();
    },
  );

  it('refuses an order that Ilmsens does not build, and a sensor that is not there', async () => {
    await expect(measure({ order: 10 })).rejects.toThrow('order 9, 12 or 15');
    await expect(measure({}, { sensors: [2] })).rejects.toThrow('there is no sensor 2');
    standIn.steer({ SENSORS: 0 });
    await expect(measure()).rejects.toThrow('finds no sounder');
  });

  it('offers a udev rule when access is denied', async ({ skip }) => {
    if (process.platform !== 'linux') skip('udev is part of Linux');
    standIn.steer({ FAIL: 'openSensors -4 1' });
    await expect(measure()).rejects.toThrow('ATTR{idVendor}=="0547"');
  });

  it('lists the sensors without transmitting', async () => {
    standIn.steer({ SENSORS: 3, FAIL: 'openSensors -3 3' });
    expect(await findIlmsensSounders({ library: standIn.library })).toEqual({
      libraryVersion: '1.1.1',
      sensors: [
        { number: 1, id: 'stand-in' },
        { number: 2, id: '' },
        { number: 3, id: '', problem: expect.objectContaining({ kind: 'busy' }) },
      ],
    });
    expect(standIn.calls().join()).not.toContain('setPD');
  });

  it('keeps a listing from disturbing an open sounder', async () => {
    const open = await ready();
    const { problem } = await findIlmsensSounders({ library: standIn.library });
    expect(problem?.kind).toBe('busy');
    expect(await take(open, 1)).toHaveLength(1);
  });

  it.each([
    ['SIGINT', { signal: 'SIGINT' }],
    ['SIGTERM', { signal: 'SIGTERM' }],
    ['handled', { status: 0 }],
    ['exit', { status: 3 }],
    ['throw', { status: 1 }],
  ])('switches the transmitter off when a program ends by "%s"', (ending, outcome) => {
    const args = [bundleProgram(standIn.folder), standIn.library, ending];
    expect(spawnSync(process.execPath, args, { timeout: 100_000 })).toMatchObject(outcome);
    expect(standIn.calls().slice(-5)).toEqual(['measRun 2', ...SHUTDOWN]);
  });
});

it('names the library that it cannot load', async () => {
  const library = join(import.meta.dirname, 'absent.so');
  const expected = { kind: 'library-missing', message: expect.stringContaining(library) };
  await expect(createIlmsensSounder({ library }).open()).rejects.toMatchObject(expected);
  expect(await findIlmsensSounders({ library })).toEqual({ sensors: [], problem: expected });
});
