import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

/** Makes `transmitting-program.ts` runnable from a folder, and gives its path there. */
export function bundleProgram(folder: string) {
  const outfile = join(folder, 'program.mjs');
  if (existsSync(outfile)) return outfile;
  symlinkSync(
    join(import.meta.dirname, '../../../../../node_modules'),
    join(folder, 'node_modules'),
  );
  buildSync({
    entryPoints: [join(import.meta.dirname, 'transmitting-program.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    conditions: ['@mint-uwb/source'],
    external: ['koffi', 'usb'],
    banner: {
      js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
    },
  });
  return outfile;
}
