import { checkLimit, LIMITS } from '../limits';

const [QUOTE, BACKSLASH, SLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from(
  '"\\/[]{}',
  (mark) => mark.charCodeAt(0),
);

/**
 * Refuses JSON that is nested too deeply or lists too many "walls", in one pass that builds no
 * value. It leaves faults of syntax to the parser.
 */
export function checkJsonLimits(text: string, file: string): void {
  let depth = 0;
  /** Where the latest string starts. At an opening bracket in an object, that is its key. */
  let key = 0;
  /** The depth inside a list of walls, while in one. */
  let wallsDepth = -1;
  let walls = 0;
  for (let at = 0; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark < QUOTE) continue;
    if (mark === QUOTE) {
      key = at;
      at = endOfString(text, at);
    } else if (mark === SLASH) {
      at = endOfComment(text, at);
    } else if (mark === OPEN_LIST || mark === OPEN_OBJECT) {
      if (depth === wallsDepth) walls++;
      checkLimit(file, ++depth, LIMITS.nesting, 'levels of nesting');
      if (wallsDepth < 0 && mark === OPEN_LIST && text.startsWith('"walls"', key)) {
        [wallsDepth, walls] = [depth, 0];
      }
    } else if (mark === CLOSE_LIST || mark === CLOSE_OBJECT) {
      if (depth-- !== wallsDepth) continue;
      checkLimit(file, walls, LIMITS.walls, 'walls');
      wallsDepth = -1;
    }
  }
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) {
    at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  }
  return at;
}

function endOfComment(text: string, start: number): number {
  const closer = text[start + 1] === '*' ? '*/' : '\n';
  const at = text.indexOf(closer, start + 2);
  return at < 0 ? text.length : at + closer.length - 1;
}
