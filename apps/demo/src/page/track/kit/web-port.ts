import type { Port } from '../../../stream/port/read-port';

/** In bytes. The browser's own 255 would overflow at 921600 baud while the page draws. */
const BUFFER_SIZE = 65_536;

/** Opens the port that the user chose and, later, whichever takes its place after an unplugging. */
export async function openerOf(chosen: SerialPort): Promise<(baudRate: number) => Promise<Port>> {
  const others = (await navigator.serial.getPorts()).filter((port) => port !== chosen);
  const kind = JSON.stringify(chosen.getInfo());
  return async (baudRate) => {
    const present = await navigator.serial.getPorts();
    const isSuccessor = (port: SerialPort): boolean =>
      !others.includes(port) && JSON.stringify(port.getInfo()) === kind;
    const port = present.find(isSuccessor) ?? chosen;
    await port.open({ baudRate, bufferSize: BUFFER_SIZE }).catch((cause: unknown) => {
      const advice = 'Close any other program that has it; on Linux, join the group dialout.';
      throw new Error(`The port cannot be opened. ${advice}`, { cause });
    });
    return adapt(port);
  };
}

function adapt(port: SerialPort): Port {
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  const writer = port.writable?.getWriter();
  return {
    async read() {
      // After a framing error or an overrun, the port has a new stream. After an unplugging, none.
      while (reader || port.readable) {
        reader ??= port.readable?.getReader();
        try {
          return (await reader?.read())?.value;
        } catch {
          reader?.releaseLock();
          reader = undefined;
        }
      }
      return undefined;
    },
    write: async (bytes) => writer?.write(bytes),
    async close() {
      await Promise.allSettled([reader?.cancel(), writer?.abort()]);
      reader?.releaseLock();
      writer?.releaseLock();
      await port.close().catch(() => undefined);
    },
  };
}
