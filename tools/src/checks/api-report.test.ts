import { join } from 'node:path';
import { expect, it } from 'vitest';
import { listPackages } from '../workspace/packages';
import { ROOT } from '../workspace/paths';
import { apiReport, declarations } from './api-report';

it.each(listPackages())('the public API of $id is the one in its report', async (described) => {
  const report = join(ROOT, 'tools', 'api', `${described.id}.md`);
  const advice = 'if the change is meant, run `npm run api` and add a changeset';
  await expect(apiReport(described), advice).toMatchFileSnapshot(report);
});

it('a report ignores comments, order and private members, and shows a changed type', () => {
  const report = declarations('declare const b: 1; declare class A { x: 1 } export { b, A };');
  const moved =
    '/** New. */ declare class A { x: 1; private y } declare const b: 1; export { A, b };';
  expect(declarations(moved)).toEqual(report);
  expect(declarations(moved.replace('x: 1', 'x?: 1'))).not.toEqual(report);
});
