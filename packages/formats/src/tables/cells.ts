import Papa from 'papaparse';

/** In the order of preference. A space stands for any run of white space. */
export const DELIMITERS = [',', ';', '\t', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** Between spaces, these are one cell: a quotation, a date with its time, a name with its unit. */
const SPACED_CELL =
  /"[^"]*"|\d{1,4}[-./]\d\d?[-./]\d{1,4}\s+\d\d?:\S+(?:\s+[AP]M\b)?|\S+(?:\s+[[(][^\])]{0,20}[\])])?/gi;

/** The trimmed cells of a line, or nothing if a quotation is still open at its end. */
export function splitCells(line: string, delimiter: Delimiter): string[] | undefined {
  if (delimiter === ' ') return (line.match(SPACED_CELL) ?? []).map(unquote);
  if (!line.includes('"')) return line.split(delimiter).map(unquote);
  const tight = line.replace(new RegExp(`(^|[${delimiter}]) +"`, 'g'), '$1"').trimEnd();
  const { data, errors } = Papa.parse<string[]>(tight, { delimiter, newline: '\n' });
  if (errors.some((error) => error.code === 'MissingQuotes')) return undefined;
  return (data[0] ?? []).map(unquote);
}

/** Also undoes `="007"`, by which spreadsheets keep a cell as text. */
function unquote(cell: string): string {
  const text = cell.trim();
  const last = text[text.length - 1];
  if (last !== '"' && last !== "'") return text;
  return /^=?(["'])(.*)\1$/s.exec(text)?.[2].trim() ?? text;
}

const MISSING = /^(|nan|-nan|na|n\/a|n\.a\.|#n\/a|#nv|null|none|nil|\\n|-+|[–—])$/i;

/** Whether a cell says that there is no value. */
export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export const COMMENT_MARK = /^\s*(#+|%+|\/\/)\s*/;
