const LINE_WIDTH = 100;

/** JSON for people: what fits on a line stays on one, so a wall or an anchor is one line. */
export function formatJson(value: unknown): string {
  return `${layOut(JSON.parse(JSON.stringify(value)), '')}\n`;
}

function layOut(value: unknown, indent: string): string {
  const line = oneLine(value);
  const isLeaf = typeof value !== 'object' || value === null;
  if (isLeaf || (indent !== '' && indent.length + line.length <= LINE_WIDTH)) return line;
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    return `[\n${value.map((item) => inner + oneLine(item)).join(',\n')}\n${indent}]`;
  }
  const members = Object.entries(value).map(
    ([key, item]) => `${inner}${JSON.stringify(key)}: ${layOut(item, inner)}`,
  );
  return `{\n${members.join(',\n')}\n${indent}}`;
}

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (typeof value === 'number') return shortestNumber(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}: ${oneLine(item)}`,
  );
  return `{ ${members.join(', ')} }`;
}

/** `7e9` is easier to check than `7000000000`. */
function shortestNumber(value: number): string {
  const [plain, scientific] = [String(value), value.toExponential().replace('+', '')];
  return Math.abs(value) >= 1e6 && scientific.length < plain.length ? scientific : plain;
}
