import {
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
  visit,
  type JSONPath,
} from 'jsonc-parser';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import { checkJsonLimits } from './json-limits';
import { readText } from './read-text';
import { quote } from './wording';

export interface JsonDocument {
  readonly file: string;
  readonly value: unknown;
  /** Names a value for a message: `line 4, anchors[1].position`. */
  placeOf(path: readonly PropertyKey[]): string | undefined;
}

/** A longer text was written by a program. It is parsed natively, and its values have no lines. */
const LONGEST_LOCATED_TEXT = 2 ** 20;

const SYNTAX = { allowTrailingComma: true };

/** Reads JSON that may have a byte-order mark, comments and trailing commas. */
export async function readJson(
  source: ByteSource,
  limit: number = LIMITS.jsonBytes,
): Promise<JsonDocument> {
  const text = await readText(source, limit);
  if (text.trim() === '') throw new FormatError(source.name, 'the file is empty');
  return {
    file: source.name,
    value: parseLongJson(text, source.name) ?? parseJson(text, source.name),
    placeOf(path) {
      if (path.length === 0) return undefined;
      const name = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
      const line = text.length <= LONGEST_LOCATED_TEXT ? lineOf(text, path as JSONPath) : undefined;
      return `${line ? `line ${line}, ` : ''}${name.join('').replace(/^\./, '')}`;
    },
  };
}

/** Several times faster than `parseJson`, for a long text that is strict JSON. */
function parseLongJson(text: string, file: string): unknown {
  if (text.length <= LONGEST_LOCATED_TEXT) return undefined;
  checkJsonLimits(text, file);
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Builds the value from the parser's events, which lets it stop at a repeated key or a limit. */
function parseJson(text: string, file: string): unknown {
  const root: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [root];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const begin = (container: (typeof open)[number], line: number): void => {
    checkLimit(file, open.length, LIMITS.nesting, 'levels of nesting', `line ${line + 1}`);
    add(container);
    open.push(container);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({}, line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, _offset, _length, line) {
        if (name === '__proto__' || Object.hasOwn(open[open.length - 1], name)) {
          const fault = name === '__proto__' ? 'is not allowed' : 'occurs twice';
          throw new FormatError(file, `the key ${quote(name)} ${fault}`, `line ${line + 1}`);
        }
        key = name;
      },
      onError(code, offset, length, line, column) {
        const reason = syntaxReason(printParseErrorCode(code), text.slice(offset, offset + length));
        throw new FormatError(file, reason, `line ${line + 1}, column ${column + 1}`);
      },
    },
    SYNTAX,
  );
  return root[0];
}

function syntaxReason(code: string, found: string): string {
  if (found === '')
    return 'the JSON ends too early: a bracket is not closed, or the file is cut off';
  if (/^['‘’“”„]/.test(found)) return `JSON needs straight double quotes, unlike ${quote(found)}`;
  if (code === 'InvalidEscapeCharacter' || code === 'InvalidUnicode') {
    return `a backslash in ${quote(found)} must be doubled; in a path, write / instead`;
  }
  const words = code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return `this is not valid JSON: ${words} at ${quote(found)}`;
}

/** The line of the value, or of its nearest parent if it is missing. */
function lineOf(text: string, path: JSONPath): number | undefined {
  const tree = parseTree(text, [], SYNTAX);
  for (let depth = path.length; tree && depth > 0; depth--) {
    const node = findNodeAtLocation(tree, path.slice(0, depth));
    if (node) return text.slice(0, node.offset).split('\n').length;
  }
  return undefined;
}
