import { SounderError } from '../sounder';

/** The sounder's USB bridge. Trenz FPGA modules have the same id. */
const VENDOR_ID = 0x0547;
const PRODUCT_ID = 0x1002;

const UDEV_RULE =
  'SUBSYSTEM=="usb", ATTR{idVendor}=="0547", ATTR{idProduct}=="1002", MODE="0660", GROUP="plugdev", TAG+="uaccess"';

/** A USB device with the sounder's id. */
export interface UsbCandidate {
  readonly bus: string;
  readonly address: number;
  readonly access: 'granted' | 'denied' | 'failed';
}

/** `no-module`: the optional module `usb` is not there, so nothing is known. */
export type UsbReport =
  | { readonly kind: 'no-module' | 'no-bus' }
  | { readonly kind: 'listed'; readonly candidates: readonly UsbCandidate[] };

interface UsbDevice {
  readonly vendorId: number;
  readonly productId: number;
  readonly bus: string;
  readonly address: number;
  open(): Promise<void>;
  close(): Promise<void>;
}

type LoadUsb = () => Promise<{ usb: { getDevices(): Promise<UsbDevice[]> } }>;

/**
 * Looks for the sounder's id, and tries whether each match can be opened. It sends nothing, and it
 * never listens for new devices: without a bus, that would kill the process.
 */
export async function probeUsb(loadUsb: LoadUsb = () => import('usb')): Promise<UsbReport> {
  const module = await loadUsb().catch(() => undefined);
  if (!module) return { kind: 'no-module' };
  const devices = await module.usb.getDevices().catch(() => undefined);
  if (!devices) return { kind: 'no-bus' };
  const candidates: UsbCandidate[] = [];
  for (const device of devices) {
    if (device.vendorId !== VENDOR_ID || device.productId !== PRODUCT_ID) continue;
    candidates.push({ bus: device.bus, address: device.address, access: await tryAccess(device) });
  }
  return { kind: 'listed', candidates };
}

async function tryAccess(device: UsbDevice): Promise<UsbCandidate['access']> {
  try {
    await device.open();
    await device.close();
    return 'granted';
  } catch (error) {
    return /permission|denied|EACCES|errno 13\b/i.test(String(error)) ? 'denied' : 'failed';
  }
}

/** Adds what the bus shows to the reason for which no sounder could be opened. */
export function explainFailure(
  failure: SounderError,
  usb: UsbReport,
  platform: string = process.platform,
): SounderError {
  const isDenied = usb.kind === 'listed' && usb.candidates.some((one) => one.access === 'denied');
  const kind = isDenied && failure.kind === 'no-device' ? 'no-permission' : failure.kind;
  const lines = [failure.message, describeBus(usb)];
  if (isDenied || kind === 'no-permission') lines.push(permissionAdvice(platform));
  return new SounderError(kind, lines.join('\n'), { cause: failure });
}

function describeBus(usb: UsbReport): string {
  if (usb.kind !== 'listed') {
    return usb.kind === 'no-bus'
      ? 'This computer has no USB bus that can be read, as is usual in a container.'
      : 'The USB bus was not searched, because the optional module usb cannot be loaded.';
  }
  if (usb.candidates.length === 0) {
    return "No USB device has the sounder's id, 0547:1002. Check its cable and its power supply.";
  }
  const outcomes = {
    granted: 'can be opened (Trenz FPGA modules have that id too)',
    denied: 'you have no permission to open it',
    failed: 'cannot be opened; another program may be using it',
  };
  return usb.candidates
    .map(
      ({ bus, address, access }) =>
        `USB device ${address} on bus ${bus} has the sounder's id, and ${outcomes[access]}.`,
    )
    .join('\n');
}

function permissionAdvice(platform: string): string {
  if (platform !== 'linux')
    return "Install the vendor's USB driver, and plug the sounder in again.";
  return [
    'To grant access, save this line as /etc/udev/rules.d/60-ilmsens.rules:',
    `  ${UDEV_RULE}`,
    'Then run "sudo udevadm control --reload", and plug the sounder in again.',
  ].join('\n');
}
