import { FormatError, type Recording } from '@mint-uwb/formats';

/** Refuses what can be read, and what no tracker takes. */
export function refuseUntrackable(file: string, { kind, tags = [] }: Recording): void {
  if (kind === 'tdoa') throw new FormatError(file, 'TDoA can be inspected, but not tracked');
  if (tags.length < 2) return;
  const names = tags.map((tag) => JSON.stringify(tag)).join(', ');
  throw new FormatError(file, `the recording has the tags ${names}; choose one with --tag`);
}
