import { SounderError, type SounderFrame } from '../sounder';
import { READ_SLICE, type Device } from './device';

export interface AcquisitionOptions {
  readonly queueLength: number;
  /** In seconds. */
  readonly timeout: number;
}

/** One run of a device, from switching its transmitter on to switching it off. */
export interface Acquisition {
  /** The oldest waiting frame, or nothing after `stop`. A fault follows the frames before it. */
  take(): Promise<SounderFrame | undefined>;
  /** Asks the run to end. */
  stop(): void;
  /** Settles, and never rejects, once the device has been stopped. */
  readonly finished: Promise<void>;
  /** Throws, once, if the device would not stop. One that was already gone is excused. */
  confirmStopped(): void;
}

/** Starts the device and keeps emptying it into a bounded queue, however slow the consumer is. */
export function startAcquisition(
  device: Device,
  decode: (dataSet: Int32Array) => SounderFrame,
  { queueLength, timeout }: AcquisitionOptions,
): Acquisition {
  const queue: SounderFrame[] = [];
  const consumer = createSleeper();
  const producer = createSleeper();
  let stopping = false;
  let catchingUp = false;
  let ended = false;
  let fault: { error: unknown } | undefined;
  let stopFault: { error: unknown } | undefined;

  function enqueue(frame: SounderFrame): void {
    queue.push(frame);
    if (queue.length <= queueLength) return;
    const [oldest, next] = queue;
    queue.shift();
    queue[0] = {
      ...next,
      lost: next.lost + oldest.lost,
      dropped: next.dropped + oldest.dropped + 1,
    };
  }

  async function readFrame(): Promise<void> {
    const dropped = device.discard?.(Math.max(1, queueLength - queue.length)) ?? 0;
    for (let slices = 1; !stopping; slices++) {
      const dataSet = await device.read();
      if (dataSet) {
        const frame = decode(dataSet);
        return enqueue({ ...frame, lost: frame.lost - dropped, dropped });
      }
      if (slices * READ_SLICE >= timeout) {
        throw new SounderError(
          'timeout',
          `the sounder sent nothing for ${Number(timeout.toPrecision(3))} s; check its power and its clock`,
        );
      }
    }
  }

  async function measure(): Promise<void> {
    await device.start();
    while (!stopping) {
      await readFrame();
      // The consumer waits while the backlog is fetched. One that keeps the thread busy would
      // otherwise leave it to grow in the device, and be handed ever older frames.
      catchingUp = true;
      for (let left = await device.backlog(); left > 0 && !stopping; left--) await readFrame();
      catchingUp = false;
      consumer.wake();
      if (!device.freeRunning && !stopping) await producer.sleep();
    }
  }

  async function run(): Promise<void> {
    await measure().catch((error: unknown) => (fault = { error }));
    await device.stop().catch((error: unknown) => (stopFault = { error }));
    ended = true;
    consumer.wake();
  }

  return {
    finished: run(),
    async take() {
      while ((queue.length === 0 || catchingUp) && !ended) {
        producer.wake();
        await consumer.sleep();
      }
      if (stopping) return undefined;
      if (queue.length === 0 && fault) throw fault.error;
      return queue.shift();
    },
    stop() {
      stopping = true;
      producer.wake();
    },
    confirmStopped() {
      const unreported = stopFault;
      stopFault = undefined;
      if (unreported && !(fault && isUnplugged(unreported.error))) throw unreported.error;
    },
  };
}

function isUnplugged(error: unknown): boolean {
  return error instanceof SounderError && error.kind === 'unplugged';
}

/** Lets one task wait until another wakes it. */
function createSleeper(): { sleep(): Promise<void>; wake(): void } {
  let resume: (() => void) | undefined;
  return {
    sleep: () => new Promise((resolve) => (resume = resolve)),
    wake: () => resume?.(),
  };
}
