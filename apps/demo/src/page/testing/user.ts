import { readFileSync } from 'node:fs';
import type { Point } from '@mint-uwb/geometry';
import type { Locator, Page } from 'playwright-core';

export function numbersIn(text: string | null): number[] {
  return [...(text ?? '').replaceAll('−', '-').matchAll(/-?\d+(\.\d+)?/g)].map(([n]) => Number(n));
}

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole('button', { name, exact: true }).click();
}

/** The text of the file that a button downloads. */
export async function downloaded(page: Page, name: string): Promise<string> {
  const saving = page.waitForEvent('download');
  await press(page, name);
  return readFileSync(await (await saving).path(), 'utf8');
}

/** A cell of the table of results. */
export async function result(page: Page, row: string, method = 'robust'): Promise<string> {
  const cells = page.locator('.scoreboard tr', { hasText: row }).locator('td');
  return (await cells.nth(method === 'robust' ? 0 : 1).textContent()) ?? '';
}

/** Waits for the page to draw what it has been told. */
export async function nextPaint(page: Page): Promise<void> {
  await page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

export function pixelsOf(canvas: Locator): Promise<string> {
  return canvas.evaluate((node: HTMLCanvasElement) => node.toDataURL());
}

/** Red, green, blue and opacity, at a place on the screen. */
export function colourOnMap(page: Page, place: [number, number]): Promise<number[]> {
  return page.locator('.stage canvas').evaluate((canvas: HTMLCanvasElement, [left, top]) => {
    const { x, y } = canvas.getBoundingClientRect();
    return [...canvas.getContext('2d')!.getImageData(left - x, top - y, 1, 1).data];
  }, place);
}

/** Where points of the floor are on the screen, found from the coordinates that the map shows. */
export async function surveyMap(page: Page): Promise<(point: Point) => [number, number]> {
  await nextPaint(page);
  const { x, y, width, height } = (await page.locator('.stage canvas').boundingBox())!;
  const floorAt = async (left: number, top: number) => {
    await page.mouse.move(left, top);
    return numbersIn(await page.locator('.stage .coordinates').textContent());
  };
  const [left, top, right] = [x + 50, y + height / 2, x + width - 60].map(Math.round);
  const [first, second] = [await floorAt(left, top), await floorAt(right, top)];
  const scale = (right - left) / (second[0] - first[0]);
  return (point) => [left + (point[0] - first[0]) * scale, top - (point[1] - first[1]) * scale];
}

export async function drag(
  page: Page,
  from: [number, number],
  to: [number, number],
): Promise<void> {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

export async function dropFiles(
  page: Page,
  files: Record<string, string | Uint8Array>,
): Promise<void> {
  const contents = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString('base64'),
  ]);
  await page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of entries) {
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], name),
      );
    }
    document.body.dispatchEvent(
      new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }),
    );
  }, contents);
}

/** How far the page reaches past the right edge of its window, in pixels. */
export function overhang(page: Page): Promise<number> {
  return page.evaluate(
    () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
  );
}
