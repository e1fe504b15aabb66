import { KITS } from '@mint-uwb/kits';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { createStreamReader } from '../stream-reader';
import { createShell, lecLine } from '../testing/dwm1001';
import { type PortOptions, readPort } from './read-port';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const now = () => performance.now() / 1000;

/** A port on a fake clock. `print` is asked every `period` what the device says at a baud rate. */
function connect(
  device: { print(baudRate: number): string; receive?(keys: string, now: number): string },
  { period = 0.1, ...options }: { period?: number } & Partial<PortOptions> = {},
) {
  const seen = {
    times: [] as number[],
    sent: '',
    states: [] as string[],
    rates: [] as number[],
    open: 0,
  };
  const cable = { isIn: true };
  const reader = createStreamReader({
    source: 'port',
    timing: 'arrival',
    tagAdvice: '',
    warn() {},
  });
  const stop = new AbortController();
  async function open(baudRate: number) {
    if (!cable.isIn) throw new Error('no such port');
    seen.rates.push(baudRate);
    seen.open++;
    let [waiting, wake] = ['', () => {}];
    const say = (text: string) => {
      waiting += text;
      wake();
    };
    const timer = setInterval(() => say(device.print(baudRate)), 1000 * period);
    return {
      async read() {
        while (waiting === '' && cable.isIn) await new Promise<void>((done) => (wake = done));
        if (!cable.isIn) throw new Error('gone');
        const bytes = Buffer.from(waiting, 'latin1');
        waiting = '';
        return bytes;
      },
      async write(bytes: Uint8Array) {
        const keys = Buffer.from(bytes).toString();
        seen.sent += keys;
        say(device.receive?.(keys, now()) ?? '');
      },
      async close() {
        seen.open--;
        clearInterval(timer);
      },
    };
  }
  const done = (async () => {
    const onState = (state: string) => void seen.states.push(state);
    for await (const piece of readPort({
      name: 'port',
      open,
      reader,
      onState,
      signal: stop.signal,
      ...options,
    })) {
      if (piece === 'break') reader.interrupt();
      else seen.times.push(...reader.push(piece, now()).map(({ time }) => time));
    }
  })();
  const run = (seconds: number) => vi.advanceTimersByTimeAsync(1000 * seconds);
  async function end() {
    stop.abort();
    await run(1);
    await done;
    expect(seen.open).toBe(0);
  }
  return { seen, cable, run, end };
}

function dwm1001(state: Parameters<typeof createShell>[0], period?: number) {
  const shell = createShell(state);
  return {
    shell,
    ...connect({ print: () => shell.round([2, 1]), receive: shell.receive }, { period }),
  };
}

describe('a DWM1001', () => {
  it.each([
    ['has just been plugged in', {}, '\r\rlec\r'],
    ['has its shell open', { isOpen: true }, '\r\rlec\r'],
    ['is running already', { isOpen: true, isRunning: true }, ''],
  ])('is started if it %s', async (_, state, keys) => {
    const { seen, run, end } = dwm1001(state);
    await run(6);
    await end();
    expect(seen.sent).toBe(keys);
    expect(seen.times.length).toBeGreaterThan(30);
  });

  it('is woken if it falls asleep between the knocks', async () => {
    const { shell, seen, run, end } = dwm1001({ isAsleep: true });
    await run(2.5);
    shell.sleep();
    await run(3);
    await end();
    expect(seen.sent).toBe('\r\r\r\r\rlec\r');
    expect(seen.times.length).toBeGreaterThan(10);
  });

  it.each([
    [{}, 10],
    [{ repeats: true }, 10],
    [{ isOpen: true, isRunning: true }, 10],
    [{ isOpen: true, isRunning: true, repeats: true }, 10],
    [{ isOpen: true, isRunning: true }, 1.85],
    [{ isOpen: true }, 30],
  ])('keeps reporting at rest, from %o at %d s', async (state, period) => {
    const { seen, run, end } = dwm1001(state, period);
    await run(100);
    const before = seen.times.length;
    await run(60);
    await end();
    expect(seen.times.length - before).toBeGreaterThanOrEqual(Math.floor(60 / period) - 1);
    expect(seen.times.at(-1)! - seen.times.at(-2)!).toBeCloseTo(period, 1);
  });

  it('is started again after a reset, and after its cable was out', async () => {
    const { shell, seen, cable, run, end } = dwm1001({});
    await run(4);
    shell.reset();
    await run(8);
    cable.isIn = false;
    shell.reset();
    await run(20);
    cable.isIn = true;
    await run(4);
    await end();
    expect(seen.states).toEqual(['open', 'unplugged', 'open']);
    const gaps = seen.times.slice(1).map((time, n) => time - seen.times[n]);
    expect(gaps.filter((gap) => gap > 0.2).map(Math.floor)).toEqual([5, 22]);
  });
});

describe('another kit', () => {
  const garbledBelow = (baudRate: number) =>
    baudRate === 921_600 ? lecLine([1, 1]) : '\xf8\x00\x80'.repeat(9);

  it('is found at its own baud rate, and is sent nothing', async () => {
    const { seen, run, end } = connect({ print: garbledBelow });
    await run(5);
    await end();
    expect(seen).toMatchObject({ rates: [115_200, 921_600], sent: '', states: ['open'] });
    expect(seen.times.length).toBeGreaterThan(30);
  });

  it('keeps a baud rate that was given, and its silence is remarked on', async () => {
    const kit = KITS.find(({ id }) => id === 'mauwb');
    const { seen, run, end } = connect({ print: garbledBelow }, { kit, baudRate: 9600 });
    await run(12);
    await end();
    expect(seen).toMatchObject({ rates: [9600], sent: '', states: ['open', 'silent'], times: [] });
  });

  it('does not join the halves of two lines across an unplugging', async () => {
    const line = lecLine([2, 1]);
    const halves = [line, line.slice(0, 40), '', line.slice(40).replace(/AN\d/g, '')];
    const { seen, cable, run, end } = connect({ print: () => halves.shift() ?? '' });
    await run(0.25);
    cable.isIn = false;
    await run(1);
    cable.isIn = true;
    await run(1);
    await end();
    expect([halves.length, seen.times.length]).toEqual([0, 1]);
  });
});
