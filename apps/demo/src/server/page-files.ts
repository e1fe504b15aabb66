import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface PageFile {
  readonly type: string;
  readonly bytes: Buffer;
}

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** The build puts the page beside the folder of the command's chunks. */
export function builtPageFolder(): string {
  return fileURLToPath(new URL('../page/', import.meta.url));
}

/**
 * The page's files by their path in an address. They are read once, so that no request ever names
 * a file on disk, and a rebuild does not break an open page.
 */
export async function readPageFiles(folder: string): Promise<Map<string, PageFile>> {
  const files = new Map<string, PageFile>();
  if (!existsSync(join(folder, 'assets'))) return files;
  for (const name of await readdir(folder, { recursive: true })) {
    const type = TYPES[extname(name)];
    if (!type) continue;
    files.set(`/${name.replaceAll(sep, '/')}`, { type, bytes: await readFile(join(folder, name)) });
  }
  return files;
}
