/** Asks the user for a serial port. Nothing means that none was chosen. */
export async function choosePort(): Promise<SerialPort | undefined> {
  if (!('serial' in navigator)) {
    throw new Error(
      'This browser has no Web Serial. Use Chrome or Edge, or run: mint-uwb live --serial <port> --serve',
    );
  }
  return navigator.serial.requestPort().catch((error: Error) => {
    if (error.name === 'NotFoundError') return undefined;
    throw error;
  });
}
