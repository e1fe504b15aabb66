import { printable } from './terminal';

const EXIT_FAILURE = 1;
export const EXIT_BAD_INPUT = 2;

/** Something that the user gave cannot be used. The message names it and says why. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Errors are told apart by name, so that no package has to be loaded for `--help`. */
const BAD_INPUT_NAMES: ReadonlySet<string> = new Set([
  'InputError',
  'FormatError',
  'TrackerError',
  'CalibrationError',
  'GeometryError',
  'SignalError',
  'SimulationError',
]);

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a file of that name is in the way',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links run in a circle',
};

/** Why a call to the operating system failed, in plain words. */
export function systemCause(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return SYSTEM_CAUSES[code ?? ''] ?? message;
}

/** The exit status for a thrown value, and what to print. Only `debug` shows a stack trace. */
export function describeFailure(error: unknown, debug = false): { status: number; text: string } {
  const failure = error instanceof Error ? error : new Error(String(error));
  const status = BAD_INPUT_NAMES.has(failure.name) ? EXIT_BAD_INPUT : EXIT_FAILURE;
  if (debug) return { status, text: failure.stack ?? failure.message };
  const isDefect = failure instanceof TypeError || failure instanceof ReferenceError;
  const hint = isDefect ? '\nThis is a defect of mint-uwb. MINT_UWB_DEBUG=1 shows where.' : '';
  return { status, text: `error: ${printable(failure.message)}${hint}` };
}
