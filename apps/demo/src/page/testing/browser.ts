import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { build, preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { type PageServer, type PageServerOptions, startPageServer } from '../../server/page-server';

const APP = fileURLToPath(new URL('../../..', import.meta.url));
const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
/** In milliseconds: generous, because it only ever delays a failure. */
const PATIENCE = 60_000;

let built: Promise<string> | undefined;

/** The folder of the page, built once for all test files. It is not `dist`, which a build may be writing. */
function builtPage(): Promise<string> {
  const outDir = join(APP, 'node_modules', '.cache', 'tested-page');
  const configFile = join(APP, 'vite.config.js');
  built ??= build({ configFile, logLevel: 'error', build: { outDir } }).then(() => outDir);
  return built;
}

function findBrowser(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = BROWSER_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env.CHROME_BIN || onPath.find(existsSync);
  if (!path) throw new Error('These tests need Chrome or Chromium, on PATH or in CHROME_BIN.');
  return path;
}

/** A server of the built page that closes when the test ends. */
export async function serve(options: PageServerOptions = {}): Promise<PageServer> {
  const server = await startPageServer({ port: 0, folder: await builtPage(), ...options });
  onTestFinished(() => server.close());
  return server;
}

/** The address of the built page in a deep folder of a plain web server. */
export async function serveStatically(): Promise<string> {
  const base = '/lab/uwb/';
  const server = await preview({
    configFile: false,
    logLevel: 'error',
    appType: 'mpa',
    base,
    build: { outDir: await builtPage() },
    preview: { host: '127.0.0.1', port: 0 },
  });
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${(server.httpServer.address() as AddressInfo).port}${base}`;
}

interface VisitOptions extends BrowserContextOptions {
  /** Console errors that the test provokes on purpose. */
  readonly provoked?: RegExp;
}

/**
 * Starts a browser for a test file. Each visit is a new user's, and fails its test on a console
 * error or a request to anywhere else.
 */
export function useBrowser(): (url: string, options?: VisitOptions) => Promise<Page> {
  let browser: Browser | undefined;
  beforeAll(async () => {
    await builtPage();
    browser = await chromium.launch({ executablePath: findBrowser(), args: ['--disable-gpu'] });
  });
  afterAll(() => browser?.close());

  return async (url, { provoked, ...options } = {}) => {
    const context = await browser!.newContext({
      viewport: { width: 1280, height: 800 },
      ...options,
    });
    context.setDefaultTimeout(PATIENCE);
    const problems: string[] = [];
    context.on('weberror', (failure) => problems.push(String(failure.error().stack)));
    context.on('console', (message) => {
      const isProblem = message.type() === 'error' && !provoked?.test(message.text());
      if (isProblem) problems.push(message.text());
    });
    context.on('request', (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) problems.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect(problems).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
}

/** Asserts on a value of the page once it has got there. */
export function eventually<Value>(read: () => Promise<Value>) {
  return expect.poll(read, { timeout: PATIENCE, interval: 100 });
}
