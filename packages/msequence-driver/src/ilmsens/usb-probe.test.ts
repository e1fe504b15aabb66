import { describe, expect, it, vi } from 'vitest';
import { SounderError } from '../sounder';
import { explainFailure, probeUsb } from './usb-probe';

function device(vendorId: number, failure?: string) {
  return {
    vendorId,
    productId: 0x1002,
    bus: '3',
    address: 7,
    open: vi.fn(async () => (failure ? Promise.reject(new Error(failure)) : undefined)),
    close: vi.fn(async () => undefined),
  };
}

const busOf =
  (...devices: ReturnType<typeof device>[]) =>
  async () => ({ usb: { getDevices: async () => devices } });

async function explain(load: Parameters<typeof probeUsb>[0], platform = 'linux') {
  return explainFailure(new SounderError('no-device', 'none'), await probeUsb(load), platform);
}

describe('the search of the USB bus', () => {
  it('does without the module, and without a bus', async () => {
    const reject = () => Promise.reject(new Error('absent'));
    expect((await explain(reject)).message).toContain('optional module usb');
    const noBus = async () => ({ usb: { getDevices: reject } });
    expect((await explain(noBus)).message).toContain('no USB bus');
  });

  it("leaves other makers' devices alone", async () => {
    const other = device(0x1234);
    expect((await explain(busOf(other))).message).toContain('No USB device has');
    expect(other.open).not.toHaveBeenCalled();
  });

  it('closes a candidate again, and says that it may be something else', async () => {
    const candidate = device(0x0547);
    expect((await explain(busOf(candidate))).message).toMatch(/device 7 on bus 3.*Trenz/);
    expect(candidate.close).toHaveBeenCalledOnce();
  });

  it('tells a lack of permission from other failures, and offers a rule on Linux', async () => {
    const denied = busOf(device(0x0547, 'open error: permission denied (errno 13)'));
    expect(await explain(denied)).toMatchObject({
      kind: 'no-permission',
      message: expect.stringContaining('/etc/udev/rules.d/'),
    });
    expect((await explain(denied, 'win32')).message).not.toContain('udev');
    expect((await explain(busOf(device(0x0547, 'busy')))).kind).toBe('no-device');
  });
});
