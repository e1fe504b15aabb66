import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import type { Page } from 'playwright-core';
import ts from 'typescript';
import { run } from '../workspace/run';

// Each of these runs code in a project that has the packages installed, and returns what it printed.

export function runAsModule(project: string, code: string): string {
  writeFileSync(join(project, 'example.mjs'), code);
  return run(project, process.execPath, 'example.mjs');
}

/** Turns each `import` into a `require`, inside a function that allows `await`. */
export function runAsCommonJs(project: string, code: string): string {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };
  const { outputText } = ts.transpileModule(code, { compilerOptions });
  writeFileSync(join(project, 'example.cjs'), `(async () => {\n${outputText}\n})();`);
  return run(project, process.execPath, 'example.cjs');
}

/** Loading the page anew leaves nothing of an earlier example, and costs far less than a new tab. */
export async function runInBrowser(page: Page, project: string, code: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: code, resolveDir: project },
    bundle: true,
    platform: 'browser',
    format: 'esm',
    // All is bundled, but the page fetches only what the example loads.
    splitting: true,
    outdir: project,
    write: false,
    logLevel: 'silent',
  });
  try {
    const printed: string[] = [];
    page.on('console', (message) => printed.push(message.text()));
    const files = new Map(outputFiles.map((file) => [basename(file.path), file]));
    // Every request is answered here, so none leaves the browser.
    await page.route('**', (route) => {
      const file = files.get(basename(route.request().url()));
      return route.fulfill({
        contentType: file ? 'text/javascript' : 'text/html',
        body: file?.text ?? '',
      });
    });
    await page.goto('http://localhost/');
    // As text, because Vitest would rewrite an `import()` in a function.
    await page.evaluate(`import('/stdin.js').then(() => {})`);
    return printed.join('\n');
  } finally {
    await page.removeAllListeners('console');
    await page.unrouteAll();
  }
}
