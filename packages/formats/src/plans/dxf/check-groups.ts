import { FormatError } from '../../format-error';

/** Entities that may well be walls, and that the DXF library passes over in silence. */
const UNREAD_ENTITY = /^(MLINE|TRACE|REGION|3DSOLID|MESH|ACAD_PROXY_ENTITY|AEC_WALL)$/;

/**
 * Checks that a DXF is whole and made of pairs of a group code and a value. The library would
 * read a damaged file as fewer walls, or wrong ones. Gives a count of each kind of unread entity.
 */
export function checkGroups(text: string, file: string): Map<string, number> {
  const unread = new Map<string, number>();
  const pair = /([^\r\n]*)(?:\r\n?|\n)([^\r\n]*)(?:\r\n?|\n|$)/y;
  for (let line = 1, match; (match = pair.exec(text)); line += 2) {
    if (!/^\s*-?\d+\s*$/.test(match[1])) {
      throw new FormatError(
        file,
        'a DXF group code, a whole number, should be here',
        `line ${line}`,
      );
    }
    const code = Number(match[1]);
    const value = match[2].trim();
    if (code >= 10 && code < 60 && (value === '' || !Number.isFinite(Number(value)))) {
      throw new FormatError(file, `"${value.slice(0, 40)}" is not a number`, `line ${line + 1}`);
    }
    if (code !== 0) continue;
    if (value === 'EOF') return unread;
    if (UNREAD_ENTITY.test(value)) unread.set(value, (unread.get(value) ?? 0) + 1);
  }
  throw new FormatError(file, 'the drawing is cut off: it does not end with EOF');
}
