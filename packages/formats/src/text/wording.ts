import { distance } from 'fastest-levenshtein';

/** Longer text from a file is cut short in a message. */
const LONGEST_QUOTE = 60;
const LONGEST_LIST = 16;

/** Text from a file, as it stands in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function quoteList(names: readonly string[]): string {
  const shown = names.slice(0, LONGEST_LIST).map(quote).join(', ');
  return names.length > LONGEST_LIST ? `${shown} and ${names.length - LONGEST_LIST} more` : shown;
}

/** `1 frame`, `2 frames`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** What to say after an unknown name: the one that was probably meant, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const given = plain(name.slice(0, LONGEST_QUOTE));
  const ranked = known
    .map((candidate) => ({ candidate, edits: distance(given, plain(candidate)) }))
    .sort((a, b) => a.edits - b.edits);
  const [best, second] = ranked;
  const allowedEdits = Math.min(given.length - 1, Math.max(2, given.length / 3));
  const isClear = best && best.edits <= allowedEdits && best.edits !== second?.edits;
  return isClear ? `did you mean ${quote(best.candidate)}?` : `the choices are ${quoteList(known)}`;
}
