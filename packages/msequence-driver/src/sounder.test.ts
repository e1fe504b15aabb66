import { setTimeout } from 'node:timers/promises';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { pathChannel } from './emulator/channel';
import { createEmulator } from './emulator/emulator';
import type { Timer } from './emulator/options';
import { createIlmsensSounder } from './ilmsens/ilmsens-sounder';
import { useStandIn } from './ilmsens/testing/stand-in';
import type { Sounder } from './sounder';
import { REAL_TIME, sounderError, take } from './testing/streams';

type Condition = 'lossy' | 'overdriven' | 'silent' | 'unplugged';
type Make = (condition?: Condition) => { sounder: Sounder; isTransmitting(): boolean };

const SETTINGS = { order: 9, clock: 13.312e9, averages: 2, waitCycles: 3 };

function emulators(timer?: Timer): Make {
  return (condition) => {
    const emulator = createEmulator({
      timer,
      hardwareAverages: 48,
      lossRate: condition === 'lossy' ? 0.3 : 0,
      amplitude: condition === 'overdriven' ? 2 : undefined,
      channel: pathChannel((_, time) => {
        const isFault = condition === 'silent' || condition === 'unplugged';
        if (isFault && time > 0) emulator.setFault(condition);
        return [{ delay: 5e-9, amplitude: 1 }];
      }),
    });
    return { sounder: emulator, isTransmitting: () => emulator.isTransmitting };
  };
}

function standIns(): Make {
  const standIn = useStandIn();
  const steering = {
    lossy: { LOSE: 3 },
    overdriven: { LEVEL: 8190 },
    silent: { FAIL: 'measGet -8 3' },
    unplugged: { FAIL: 'measGet -5 3' },
  };
  return (condition) => {
    if (condition) standIn.steer(steering[condition]);
    const sounder = createIlmsensSounder({ library: standIn.library });
    return { sounder, isTransmitting: standIn.isTransmitting };
  };
}

describe.each([
  { name: 'the emulator on demand', freeRunning: false, prepare: () => emulators() },
  { name: 'the emulator in real time', freeRunning: true, prepare: () => emulators(REAL_TIME) },
  { name: 'the Ilmsens back end', freeRunning: true, prepare: standIns },
])('$name', ({ prepare, freeRunning }) => {
  const make = prepare();
  let current: Sounder | undefined;
  afterEach(() => current?.close());

  async function ready(condition?: Condition) {
    const rig = make(condition);
    current = rig.sounder;
    await rig.sounder.open();
    return { ...rig, configuration: await rig.sounder.configure(SETTINGS) };
  }

  it("has the frame rate of the vendor's example", async () => {
    const { sounder } = await ready();
    const at = (averages: number) => sounder.configure({ order: 9, clock: 13.312e9, averages });
    expect(1 / (await at(32)).frameInterval).toBeCloseTo(32.45, 2);
    expect(1 / (await at(1)).frameInterval).toBeCloseTo(1038, 0);
  });

  it('streams numbered, timed periods in volts', async () => {
    const { sounder, configuration } = await ready();
    let expected = 0;
    for (const frame of await take(sounder, 4)) {
      expected += frame.lost + frame.dropped;
      expect(frame.sequence).toBe(expected++);
      expect(frame.time).toBe(frame.sequence * configuration.frameInterval);
      expect(frame.clipped).toEqual([0, 0]);
      expect(frame.channels.map(({ re }) => re.length)).toEqual([511, 511]);
      expect(Math.max(...frame.channels[1].re)).toBeGreaterThan(0.05);
      expect(Math.max(...frame.channels[1].re)).toBeLessThan(0.8);
      expect(frame.channels[1].im.every((value) => value === 0)).toBe(true);
    }
  });

  it('transmits only while it streams, and can stream again', async () => {
    const { sounder, isTransmitting } = await ready();
    for (let run = 0; run < 2; run++) {
      const stream = sounder.frames();
      expect(isTransmitting()).toBe(false);
      const { value: first } = await stream.next();
      expect(first.sequence).toBe(first.lost + first.dropped);
      expect(isTransmitting()).toBe(true);
      await stream.return?.();
    }
    expect(isTransmitting()).toBe(false);
  });

  it('stops transmitting when the consumer throws', async () => {
    const { sounder, isTransmitting } = await ready();
    const consume = async () => {
      for await (const frame of sounder.frames()) throw new Error(`at ${frame.time}`);
    };
    await expect(consume()).rejects.toThrow('at ');
    expect(isTransmitting()).toBe(false);
  });

  it('stops transmitting on an abort, even if the consumer never comes back', async () => {
    const { sounder, isTransmitting } = await ready();
    const controller = new AbortController();
    const stream = sounder.frames({ signal: controller.signal });
    await stream.next();
    controller.abort();
    await vi.waitFor(() => expect(isTransmitting()).toBe(false), { timeout: 30_000 });
    expect((await stream.next()).done).toBe(true);
    expect(await take(sounder, 1, { signal: controller.signal })).toEqual([]);
  });

  it('ends a stream when it is closed, and can be opened again', async () => {
    const { sounder, isTransmitting } = await ready();
    const stream = sounder.frames();
    await stream.next();
    await Promise.all([sounder.close(), sounder.close()]);
    expect(isTransmitting()).toBe(false);
    expect((await stream.next()).done).toBe(true);
    await sounder.open();
    await sounder.configure(SETTINGS);
    expect(await take(sounder, 1)).toHaveLength(1);
  });

  it('counts lost frames from the sequence number', async () => {
    const frames = await take((await ready('lossy')).sounder, 20, { queueLength: 1e4 });
    const lost = frames.reduce((sum, frame) => sum + frame.lost, 0);
    expect(lost).toBeGreaterThan(2);
    expect(frames[19].sequence).toBe(19 + lost);
  });

  it('reports clipping', async () => {
    const [frame] = await take((await ready('overdriven')).sounder, 1);
    expect(Math.min(...frame.clipped)).toBeGreaterThan(100);
  });

  it('never holds more for a slow consumer than the queue allows', async () => {
    const { sounder } = await ready();
    let expected = 0;
    let dropped = 0;
    let pause = 20;
    for await (const frame of sounder.frames({ queueLength: 2 })) {
      expected += frame.lost + frame.dropped;
      expect(frame.sequence).toBe(expected++);
      dropped += frame.dropped;
      if (freeRunning ? dropped > 0 : frame.sequence === 2) break;
      await setTimeout((pause *= 2));
    }
    expect(dropped > 0).toBe(freeRunning);
  });

  it('times out when the device falls silent', async () => {
    const { sounder, isTransmitting } = await ready('silent');
    await expect(take(sounder, 9, { timeout: 0.2 })).rejects.toMatchObject(sounderError('timeout'));
    expect(isTransmitting()).toBe(false);
  });

  it('delivers the frames from before it was unplugged, and then says so', async () => {
    const { sounder } = await ready('unplugged');
    const stream = sounder.frames();
    expect((await stream.next()).done).toBe(false);
    const drain = async () => {
      while (!(await stream.next()).done);
    };
    await expect(drain()).rejects.toMatchObject(sounderError('unplugged'));
  });

  it('refuses calls out of order', async () => {
    const { sounder } = make();
    current = sounder;
    const wrongState = sounderError('wrong-state');
    await expect(sounder.configure(SETTINGS)).rejects.toMatchObject(wrongState);
    await sounder.open();
    await expect(sounder.open()).rejects.toMatchObject(wrongState);
    await expect(take(sounder, 1)).rejects.toMatchObject(wrongState);
    await sounder.configure(SETTINGS);
    await sounder.frames().next();
    await expect(take(sounder, 1)).rejects.toMatchObject(wrongState);
    await expect(sounder.configure(SETTINGS)).rejects.toMatchObject(wrongState);
  });

  it.each([
    [{ order: 1 }, 'order'],
    [{ clock: 13.312 }, 'hertz'],
    [{ clock: NaN }, 'clock'],
    [{ carrier: 7 }, 'carrier'],
    [{ averages: 0.5 }, 'averages'],
    [{ averages: 1e6 }, 'averages must be a whole number from 1 to'],
    [{ waitCycles: -1 }, 'wait cycles'],
    [{ inputs: [] }, 'at least one'],
    [{ inputs: [{ i: 3 }] }, 'from 1 to 2'],
    [{ inputs: [{ i: 1, q: 2 }] }, 'need a carrier'],
    [{ carrier: 7e9, inputs: [{ i: 1 }] }, 'no partner'],
    [{ carrier: 7e9, inputs: [{ i: 1, q: -1 }] }, 'twice'],
  ])('refuses the settings %j', async (change, cause) => {
    const { sounder } = await ready();
    await expect(sounder.configure({ ...SETTINGS, ...change })).rejects.toMatchObject({
      ...sounderError('invalid-settings'),
      message: expect.stringContaining(cause),
    });
  });
});
