// Run as a script, it rewrites the checked-in binary, which lets the sources work with no build.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

/** The compiled kernel, in base 64. */
export async function compileKernel() {
  const flags = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --use abort=';
  let binary;
  const { error, stderr } = await asc.main(
    ['fft.ts', '--baseDir', fileURLToPath(new URL('.', import.meta.url))]
      .concat(['--outFile', 'fft.wasm'])
      .concat(flags.split(' ')),
    { writeFile: (_name, contents) => (binary = contents) },
  );
  if (error) throw new Error(stderr.toString());
  return Buffer.from(binary).toString('base64');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(
    new URL('../src/fft/kernel-binary.ts', import.meta.url),
    '// Generated from assembly/fft.ts by `npm run kernel`.\n' +
      `export const KERNEL_BINARY: string =\n  '${await compileKernel()}';\n`,
  );
}
