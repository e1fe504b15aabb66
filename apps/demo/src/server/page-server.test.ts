import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type IncomingMessage, request, type RequestOptions } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { SPEED_OF_LIGHT } from '@mint-uwb/signal';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import type { FrameMessage } from './messages';
import { type PageServerOptions, startPageServer } from './page-server';

const root = mkdtempSync(join(tmpdir(), 'page-server-'));
const folder = join(root, 'page');
mkdirSync(join(folder, 'assets'), { recursive: true });
writeFileSync(join(folder, 'index.html'), 'the page');
writeFileSync(join(folder, 'assets', 'main.js'), 'its script');
writeFileSync(join(root, 'other.js'), 'not its own');
afterAll(() => rmSync(root, { recursive: true }));

async function start(options: PageServerOptions = {}) {
  const server = await startPageServer({ port: 0, folder, ...options });
  onTestFinished(() => server.close());
  const ask = async (path: string, more: RequestOptions = {}) =>
    (await once(request(server.url, { path, ...more }).end(), 'response'))[0] as IncomingMessage;
  return { ...server, ask, port: Number(new URL(server.url).port) };
}

describe('the server', () => {
  it('gives out its own files on loopback, and no others', async () => {
    const { url, ask } = await start();
    expect(new URL(url).hostname).toBe('127.0.0.1');
    expect(await text(await ask('/?any'))).toBe('the page');
    const script = await ask('/assets/main.js');
    expect(script.headers['content-type']).toContain('text/javascript');
    expect(script.headers['content-security-policy']).toContain("default-src 'self'");
    for (const path of ['/../other.js', '/assets/..%2f..%2fother.js', '/assets', '/%', '/live']) {
      expect((await ask(path)).statusCode, path).toBe(404);
    }
    expect((await ask('/', { method: 'POST' })).statusCode).toBe(405);
  });

  it('checks Host and Origin, for the live feed too', async () => {
    const { ask, port } = await start({ live: true });
    const own = `localhost:${port}`;
    for (const path of ['/index.html', '/live']) {
      const statusFor = async (headers: Record<string, string>) =>
        (await ask(path, { headers })).statusCode;
      expect(await statusFor({ host: own, origin: `http://${own}` })).toBe(200);
      expect(await statusFor({ host: `localhost.example:${port}` })).toBe(403);
      expect(await statusFor({ host: own, origin: 'http://site.example' })).toBe(403);
      expect(await statusFor({ host: own, origin: `http://localhost:${port + 1}` })).toBe(403);
      expect(await statusFor({ host: own, origin: 'null' })).toBe(403);
    }
  });

  it('says that a port is taken, and that the page is not built', async () => {
    const { port, ask } = await start({ folder: join(root, 'missing') });
    await expect(start({ port })).rejects.toThrow(`port ${port}: another program uses it`);
    expect(await text(await ask('/'))).toContain('npm run build');
  });
});

describe('the live feed', () => {
  const values = { re: Float64Array.of(0, 0.06), im: Float64Array.of(0, 0.08) };
  const response = {
    kind: 'impulse-response',
    values,
    startDelay: 0,
    sampleInterval: 1e-9,
  } as const;
  const map = { anchors: [], virtualAnchors: [], walls: [] };
  const frameAt = (time: number): FrameMessage => ({
    kind: 'frame',
    estimate: { time, status: 'searching', warnings: [] },
    links: [{ anchor: 'A1', response, measured: [], expected: [] }],
    stepTime: 0,
  });

  it('brings a late page up to date, and thins frames that come too fast', async () => {
    const { ask, publish } = await start({ live: true });
    const session = {
      kind: 'session',
      title: 'run',
      setup: { anchors: [] },
      method: 'robust',
    } as const;
    publish(session);
    publish({ ...frameAt(0), map });
    const lines = createInterface(await ask('/live'));

    const clock = vi.spyOn(performance, 'now');
    for (const milliseconds of [1000, 1001, 1100]) {
      clock.mockReturnValue(milliseconds);
      publish(frameAt(milliseconds / 1000));
    }
    clock.mockRestore();
    publish({ kind: 'notice', text: 'end' });

    const messages = [];
    for await (const line of lines) {
      if (line) messages.push(JSON.parse(line.replace('data: ', '')));
      if (line.includes('"end"')) break;
    }
    lines.close();
    expect(messages).toMatchObject([
      session,
      { estimate: { time: 1 }, map },
      { estimate: { time: 1.1 } },
      { text: 'end' },
    ]);
    expect(messages[2].map).toBeUndefined();
    expect(messages[1].links[0].profile).toEqual({
      startRange: 0,
      rangeStep: 1e-9 * SPEED_OF_LIGHT,
      levels: [-400, -20],
    });
  });
});
