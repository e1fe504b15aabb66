import { distance, type Point } from '@mint-uwb/geometry';
import { createTracker } from '@mint-uwb/slam';
import { expect, it } from 'vitest';
import type { PageServer } from '../../server/page-server';
import { eventually, serve, useBrowser } from '../testing/browser';
import { MARKUP, shortWalk } from '../testing/recording';
import { numbersIn, press, result } from '../testing/user';

const visit = useBrowser();

it('shows a live run, and finds its server again after a restart', async () => {
  const { setup, frames, truth } = shortWalk();
  const tracker = createTracker(setup);
  const messages = frames.map((frame) => {
    const estimate = tracker.step(frame);
    return {
      kind: 'frame',
      estimate,
      links: tracker.links(),
      map: tracker.map(),
      stepTime: 0.002,
    } as const;
  });
  const first = await serve({ live: true });
  first.publish({ kind: 'session', title: MARKUP, setup, method: 'robust' });
  const page = await visit(first.url, { provoked: /net::ERR_(CONNECTION|INCOMPLETE)/ });
  const expectFrame = async (server: PageServer, index: number) => {
    server.publish(messages[index]);
    const shown = async () => numbersIn(await result(page, 'Position')) as unknown as Point;
    await eventually(async () => distance(await shown(), truth[index].position)).toBeLessThan(0.05);
  };

  await page.locator('.title', { hasText: MARKUP }).waitFor();
  await expectFrame(first, 5);
  expect(await result(page, 'Time per frame')).toBe('2.00 ms');
  await eventually(() => page.locator('.response .hint').last().textContent()).toMatch(
    /^[1-9]\d* of/,
  );
  first.publish({ kind: 'notice', text: 'The sounder was unplugged.' });
  await page.getByText('The sounder was unplugged.').waitFor();

  await expectFrame(first, 15);
  await page.getByRole('slider', { name: 'Frame' }).press('Home');
  await page.getByText('Robust at 0.50 s, frame 1').waitFor();
  first.publish(messages[18]);
  await page.getByText('1.80 s', { exact: true }).waitFor();
  await page.getByText('Robust at 0.50 s, frame 1').waitFor();
  await press(page, 'Latest');
  await page.getByText('Robust at 1.80 s, frame 3').waitFor();

  await first.close();
  await page.getByText('Connection lost').waitFor();
  const second = await serve({ live: true, port: Number(new URL(first.url).port) });
  second.publish({ kind: 'session', title: 'Second run', setup, method: 'robust' });
  await page.getByText('Second run').waitFor();
  await page.getByText('Live', { exact: true }).waitFor();
  await expectFrame(second, 20);
});
