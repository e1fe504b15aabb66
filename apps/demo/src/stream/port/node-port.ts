import { readdirSync } from 'node:fs';
import type { SerialPort } from 'serialport';
import { InputError } from '../../cli/errors';
import type { Port } from './read-port';

/** In bytes: more than a system holds for a port. */
const READ_SIZE = 65_536;
/** In milliseconds. */
const HANG_UP_CHECK = 250;

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/No such file|File not found/i, 'there is no such port; `mint-uwb devices` lists them'],
  [
    /Permission denied/i,
    'permission denied; join the group that owns it, usually dialout, and log in again',
  ],
  [/lock port|busy|Access denied/i, 'another program has it open; close that first'],
  [
    /Inappropriate ioctl|Is a directory/i,
    'it is no serial port; a log goes to --stdin, or to `track`',
  ],
];

export interface PortEntry {
  readonly path: string;
  readonly manufacturer?: string;
  readonly serialNumber?: string;
  /** As `vendor:product`, in hex. */
  readonly usbId?: string;
}

/** The module is native, and only a port needs it. */
async function loadBinding(): Promise<typeof SerialPort.binding> {
  try {
    return (await import('serialport')).SerialPort.binding;
  } catch (cause) {
    throw new Error(
      'the optional module serialport cannot be loaded; run `npm install serialport`, or pipe the port to --stdin',
      { cause },
    );
  }
}

export async function openNodePort(path: string, baudRate: number): Promise<Port> {
  const binding = await loadBinding();
  const port = await binding.open({ path, baudRate }).catch(({ message }: Error) => {
    const cause = CAUSES.find(([pattern]) => pattern.test(message))?.[1] ?? message;
    throw new InputError(`${path || '--serial'}: ${cause}`);
  });
  const close = async (): Promise<void> => {
    clearInterval(watch);
    await port.close().catch(() => undefined);
  };
  // If a terminal hangs up between two reads, the binding reads nothing for ever, and never fails.
  const watch = setInterval(() => port.drain().catch(close), HANG_UP_CHECK);
  const buffer = Buffer.alloc(READ_SIZE);
  return {
    async read() {
      const { bytesRead } = await port.read(buffer, 0, READ_SIZE);
      return Uint8Array.from(buffer.subarray(0, bytesRead));
    },
    write: (bytes) => port.write(Buffer.from(bytes)),
    close,
  };
}

/** The serial ports of this computer, those on USB first. */
export async function listPorts(): Promise<PortEntry[]> {
  const binding = await loadBinding();
  const found: (Partial<Listed> & PortEntry)[] = await binding.list().catch((error: unknown) => {
    if (process.platform !== 'linux') throw error;
    // The binding asks udevadm, which a container seldom has.
    const names = readdirSync('/dev').filter((name) => /^tty(ACM|USB|AMA)\d/.test(name));
    return names.map((name) => ({ path: `/dev/${name}` }));
  });
  return found
    .map(({ path, manufacturer, serialNumber, vendorId, productId }) => ({
      path,
      manufacturer,
      serialNumber,
      usbId: vendorId && productId && `${vendorId}:${productId}`.toLowerCase(),
    }))
    .sort(
      (a, b) =>
        Number(!a.usbId) - Number(!b.usbId) ||
        a.path.localeCompare(b.path, 'en', { numeric: true }),
    );
}

type Listed = Awaited<ReturnType<typeof SerialPort.list>>[number];
