/** A pulse, a response or a setting that cannot be used. The message says why. */
export class SignalError extends Error {
  override readonly name = 'SignalError';
}
