import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError, systemCause } from '../cli/errors';
import { LiveFeed } from './live-feed';
import { LIVE_PATH, type LiveMessage } from './messages';
import { builtPageFolder, type PageFile, readPageFiles } from './page-files';

export interface PageServerOptions {
  /** 0 takes any free port. The default is 8642 or, if that is taken, any free one. */
  readonly port?: number;
  /** Makes the page show what is published, instead of its own simulation. */
  readonly live?: boolean;
  /** The built page. The default is the one that ships with the command. */
  readonly folder?: string;
}

export interface PageServer {
  /** The address to print. */
  readonly url: string;
  /** Shows a message on every open page, and never waits. Publish a session before its frames. */
  publish(message: LiveMessage): void;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
/** A steady port lets an open page find the server again after a restart. */
const USUAL_PORT = 8642;
/** Any port will do, as behind an SSH tunnel. What DNS rebinding cannot fake is the name. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const SECURITY_HEADERS = new Map([
  [
    'Content-Security-Policy',
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  ],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  // With these two, browsers give the worker a clock fine enough to time one frame.
  ['Cross-Origin-Opener-Policy', 'same-origin'],
  ['Cross-Origin-Embedder-Policy', 'require-corp'],
  ['X-Content-Type-Options', 'nosniff'],
]);

/** Serves the page on loopback. */
export async function startPageServer(options: PageServerOptions = {}): Promise<PageServer> {
  const files = await readPageFiles(options.folder ?? builtPageFolder());
  const feed = options.live ? new LiveFeed() : undefined;
  const server = createServer((request, response) => answer(request, response, files, feed));
  await listen(server, options.port);
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    publish: (message) => feed?.publish(message),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    if (isTaken && port === undefined) return listen(server, 0);
    const cause = isTaken ? 'another program uses it' : systemCause(error);
    throw new InputError(
      `cannot listen on port ${port ?? USUAL_PORT}: ${cause}. Choose another with --port.`,
    );
  }
}

function answer(
  request: IncomingMessage,
  response: ServerResponse,
  files: ReadonlyMap<string, PageFile>,
  feed: LiveFeed | undefined,
): void {
  const refuse = (status: number, reason: string): void => {
    response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
  };
  response.setHeaders(SECURITY_HEADERS);
  const { host = '', origin } = request.headers;
  if (!LOOPBACK_HOST.test(host)) return refuse(403, 'This server answers only to localhost.');
  if (origin !== undefined && origin !== `http://${host}`) {
    return refuse(403, 'This server answers only its own page.');
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.setHeader('Allow', 'GET, HEAD');
    return refuse(405, 'This server only gives out the page.');
  }

  if (feed && request.url === `/${LIVE_PATH}`) return feed.subscribe(response);
  if (feed && request.url === '/') {
    response.writeHead(302, { Location: '/?live', 'Cache-Control': 'no-store' }).end();
    return;
  }
  if (files.size === 0) return refuse(503, 'The page is not built. Run: npm run build');
  const [path] = (request.url ?? '').split('?');
  const file = files.get(path === '/' ? '/index.html' : path);
  if (!file) return refuse(404, 'There is no such file.');
  response.writeHead(200, { 'Content-Type': file.type, 'Cache-Control': 'no-cache' });
  response.end(file.bytes);
}
