import { type Kit, KITS } from '@mint-uwb/kits';
import type { StreamReader } from '../stream-reader';
import { createShellStarter } from './dwm1001-shell';
import { withTicks } from './ticks';

/** In milliseconds. */
const RETRY_INTERVAL = 500;
/** In seconds: how long a baud rate is tried, and how long a port may say nothing known unremarked. */
const [TRIAL_TIME, PATIENCE] = [1, 10];
/** A wrong baud rate gives at least this many bytes in a trial, and this share of them is no text. */
const [FEWEST_GARBLED, GARBLED_SHARE] = [32, 0.3];

const BAUD_RATES = [...new Set(KITS.flatMap(({ baudRate }) => baudRate ?? []))];

/** An open serial port, in Node or in a browser. */
export interface Port {
  /** Gives nothing, or rejects, once the device has gone. */
  read(): Promise<Uint8Array | undefined>;
  write(bytes: Uint8Array): Promise<void>;
  /** Never rejects. */
  close(): Promise<void>;
}

export interface PortOptions {
  /** For messages. */
  readonly name: string;
  readonly open: (baudRate: number) => Promise<Port>;
  /** Without it or a `kit`, the kits' rates are tried in turn. */
  readonly baudRate?: number;
  readonly kit?: Kit;
  /** Whatever reads the pieces, to learn from it whether they make sense. */
  readonly reader: Pick<StreamReader, 'format' | 'records'>;
  readonly onState: (state: 'open' | 'silent' | 'unplugged', message: string) => void;
  readonly signal: AbortSignal;
}

/**
 * A port's bytes until the signal, through any unplugging. An empty piece is a tick of silence, and
 * `break` says that what follows does not continue what came before. Only the first opening can fail.
 */
export async function* readPort(options: PortOptions): AsyncGenerator<Uint8Array | 'break'> {
  const { name, open, onState, signal } = options;
  const given = options.baudRate ?? options.kit?.baudRate;
  const rates = given ? [given] : [...BAUD_RATES];
  let port: Port | undefined = await open(rates[0]);
  onState('open', `Listening to ${name}.`);
  while (port) {
    const outcome: Outcome = yield* listen(port, options, rates.length > 1);
    if (signal.aborted) return;
    yield 'break';
    if (outcome === 'garbled') rates.push(rates.shift()!);
    else onState('unplugged', `${name} has gone; waiting for it to come back.`);
    port = await reopen(() => open(rates[0]), outcome === 'garbled' ? 0 : RETRY_INTERVAL, signal);
    if (port && outcome === 'gone') onState('open', `${name} is back.`);
  }
}

type Outcome = 'gone' | 'garbled';

async function* listen(
  port: Port,
  { name, kit, reader, onState, signal }: PortOptions,
  mayRetune: boolean,
): AsyncGenerator<Uint8Array, Outcome> {
  const now = (): number => performance.now() / 1000;
  const [opened, recordsBefore] = [now(), reader.records];
  const startShell = createShellStarter(opened);
  let trial = { start: opened, bytes: 0, garbled: 0 };
  let hasRemarked = false;
  try {
    for await (const bytes of withTicks(() => port.read().catch(() => undefined))) {
      if (signal.aborted) break;
      yield bytes;
      const [format, records] = [reader.format ?? kit, reader.records - recordsBefore];
      if (!format) {
        trial.bytes += bytes.length;
        trial.garbled += bytes.filter(isNoText).length;
        if (now() - trial.start > TRIAL_TIME) {
          const isGarbled = trial.garbled > Math.max(FEWEST_GARBLED, GARBLED_SHARE * trial.bytes);
          if (isGarbled && mayRetune) return 'garbled';
          trial = { start: now(), bytes: 0, garbled: 0 };
        }
      }
      if (records === 0 && !hasRemarked && now() - opened > PATIENCE) {
        hasRemarked = true;
        onState(
          'silent',
          `No record has come from ${name} yet. Is it a tag, and are its anchors on?`,
        );
      }
      const mayBeDwm1001 = !format || (format !== 'json' && format.id === 'dwm1001');
      const key = mayBeDwm1001 ? startShell(bytes, records, now()) : undefined;
      // A port that cannot be written to may still be read, and reading tells if it has gone.
      if (key) port.write(new TextEncoder().encode(key)).catch(() => undefined);
    }
    return 'gone';
  } finally {
    await port.close();
  }
}

function isNoText(byte: number): boolean {
  return byte > 0x7e || byte < 0x09;
}

async function reopen(
  open: () => Promise<Port>,
  firstWait: number,
  signal: AbortSignal,
): Promise<Port | undefined> {
  for (let wait = firstWait; ; wait = RETRY_INTERVAL) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    if (signal.aborted) return undefined;
    const port = await open().catch(() => undefined);
    if (port) return port;
  }
}
