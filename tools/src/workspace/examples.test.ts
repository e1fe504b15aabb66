import { expect, it } from 'vitest';
import { findExamples } from './examples';

it('finds whole JavaScript blocks, indented ones too, and no others', () => {
  const lines = [
    '# A',
    '```js',
    'a();',
    '```',
    '```json',
    '{}',
    '```',
    '  ```js',
    '  b();',
    '  ```',
  ];
  expect(findExamples(lines.join('\n'), 'x.md')).toEqual([
    { place: 'x.md:2', code: 'a();\n' },
    { place: 'x.md:8', code: '  b();\n' },
  ]);
});
