// Finds or installs the programs that the tests need and npm does not provide.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { attempt, fail } from './run.js';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

const BROWSER_PATHS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Google\\Chrome\\Application\\chrome.exe',
];

function onPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** Installs Debian packages, but only as root: a test run never asks for a password. */
function installWithApt(...packages) {
  if (process.getuid?.() !== 0 || !onPath('apt-get')) return;
  console.error(`Installing ${packages.join(' and ')} with apt-get.`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  attempt('apt-get', ['update', '-qq'], { env });
  attempt('apt-get', ['install', '-qq', '-y', '--no-install-recommends', ...packages], { env });
}

/** Ubuntu's `chromium-browser` is a stub unless its snap is installed, so a candidate must run. */
function findBrowser() {
  const runs = (path) => attempt(path, ['--version'], { stdio: 'ignore' }) === 0;
  return BROWSER_NAMES.map(onPath).filter(Boolean).find(runs) ?? BROWSER_PATHS.find(existsSync);
}

/** Playwright keeps its own build in the user's cache, which needs no rights. */
async function playwrightBrowser() {
  const { chromium } = await import('playwright-core');
  const path = chromium.executablePath();
  if (!existsSync(path)) attempt('npm', ['exec', '--', 'playwright-core', 'install', 'chromium']);
  return existsSync(path) ? path : undefined;
}

/** The path of Chrome or Chromium. */
export async function ensureBrowser() {
  const chosen = process.env.CHROME_BIN;
  if (chosen) return existsSync(chosen) ? chosen : fail(`CHROME_BIN: ${chosen} does not exist.`);
  if (!findBrowser()) installWithApt('chromium');
  return (
    findBrowser() ??
    (await playwrightBrowser()) ??
    fail('The tests need Chrome or Chromium. Install one, or set CHROME_BIN to its path.')
  );
}

/** The test of the sounder's binding compiles a stand-in. Outside CI it may be skipped. */
export function ensureCompiler() {
  if (!process.env.CI || onPath('cc')) return;
  installWithApt('gcc', 'libc6-dev');
  if (!onPath('cc')) fail('In CI the tests need a C compiler called cc.');
}

/** The test of `live --serial` joins two terminals with socat. Outside CI it may be skipped. */
export function ensureSocat() {
  if (!process.env.CI || onPath('socat')) return;
  installWithApt('socat');
  if (!onPath('socat')) fail('In CI the tests need socat.');
}
