import { SerialPort } from 'serialport';
import { afterEach, expect, it, vi } from 'vitest';
import { runCommand, scratchFolder } from '../../cli/testing/run-command';

afterEach(() => void vi.restoreAllMocks());

it('lists the ports on USB first, and only counts those that are built in', async () => {
  const usb = { vendorId: '1366', productId: '0105', serialNumber: '0007601' };
  const ports = [
    { path: '/dev/ttyS0' },
    { path: '/dev/ttyAMA0' },
    { path: '/dev/ttyUSB1', ...usb },
  ];
  vi.spyOn(SerialPort.binding, 'list').mockResolvedValue(ports as never);
  const command = ['devices', '--library', scratchFolder()('none.so')];
  expect((await runCommand(...command)).stdout).toMatch(
    /ttyUSB1 +1366:0105 +0007601 +J-Link.*\n\/dev\/ttyAMA0\nBuilt in: \/dev\/ttyS0\n[^]*--serial \/dev\/ttyUSB1/,
  );
  const listed = JSON.parse((await runCommand(...command, '--json')).stdout).ports;
  expect(listed[0]).toEqual({ path: '/dev/ttyUSB1', usbId: '1366:0105', serialNumber: '0007601' });
});
