import type * as z from 'zod';
import { FormatError } from '../format-error';
import type { JsonDocument } from '../text/json';
import { quote, quoteList, suggest } from '../text/wording';

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'text in quotes',
  number: 'a number',
  int: 'a whole number',
  array: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
};

/** The document as the schema reads it, or else a `FormatError` for its most telling fault. */
export async function validate<Schema extends z.ZodType>(
  document: JsonDocument,
  schema: Schema,
): Promise<z.output<Schema>> {
  const result = await schema.safeParseAsync(document.value, { error: explain });
  if (result.success) return result.data;
  const issues = result.error.issues.flatMap(insideUnion);
  // Another version explains every other fault, and a misspelt key explains a missing one.
  const issue =
    issues.find(({ path }) => path[0] === 'version' && hasKey(document.value, 'version')) ??
    issues.find(({ code }) => code === 'unrecognized_keys') ??
    issues[0];
  const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
  throw new FormatError(document.file, issue.message, document.placeOf(path));
}

export function hasKey<Key extends string>(
  value: unknown,
  key: Key,
): value is Record<Key, unknown> {
  return typeof value === 'object' && value !== null && key in value;
}

/** Where a value has the type of one choice of a union, its faults as that choice are the news. */
function insideUnion(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const fitting = issue.errors.filter((faults) =>
    faults.some(({ code, path }) => code !== 'invalid_type' || path.length > 0),
  );
  if (fitting.length !== 1) return [issue];
  return fitting[0].flatMap((inner) =>
    insideUnion({ ...inner, path: [...issue.path, ...inner.path] }),
  );
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  switch (issue.code) {
    case 'invalid_type':
      if (input === undefined) return 'it is missing';
      return `it must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${describe(input)}`;
    case 'invalid_value':
      return choose(input, issue.values.map(String));
    case 'invalid_union':
      if (hasKey(issue, 'options') && Array.isArray(issue.options)) {
        return choose(hasKey(input, 'kind') ? input.kind : undefined, issue.options.map(String));
      }
      return input === undefined ? 'it is missing' : `it cannot be ${describe(input)}`;
    case 'too_small':
      if (issue.origin === 'string') return 'it must not be empty';
      return `it must ${bound(issue.origin, issue.inclusive ? 'at least' : 'more than', issue.minimum)}`;
    case 'too_big':
      return `it must ${bound(issue.origin, issue.inclusive ? 'at most' : 'less than', issue.maximum)}`;
    default:
      return undefined;
  }
}

function bound(origin: string, relation: string, limit: number | bigint): string {
  return origin === 'array' ? `have ${relation} ${limit} items` : `be ${relation} ${limit}`;
}

function choose(input: unknown, choices: readonly string[]): string {
  if (typeof input === 'string') return `${quote(input)} is unknown; ${suggest(input, choices)}`;
  return `${input === undefined ? 'it is missing, and' : 'it'} must be one of ${quoteList(choices)}`;
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
