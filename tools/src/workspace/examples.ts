import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths';

/** A block of JavaScript in a Markdown file. Each is a whole program. */
export interface Example {
  /** The file and line, such as `README.md:12`. */
  readonly place: string;
  readonly code: string;
}

export function findExamples(markdown: string, name: string): Example[] {
  const blocks = markdown.matchAll(/^( *)```(?:js|javascript)\r?\n(.*?)^\1```/gms);
  return Array.from(blocks, ({ 2: code, index }) => ({
    place: `${name}:${markdown.slice(0, index).split('\n').length}`,
    code,
  }));
}

/** `path` is relative to the checkout. */
export function examplesIn(path: string): Example[] {
  return findExamples(readFileSync(join(ROOT, path), 'utf8'), path);
}
