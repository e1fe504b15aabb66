import { describe, expect, it } from 'vitest';
import { describeFailure, InputError } from './errors';
import { createProgress } from './progress';
import { runCommand } from './testing/run-command';

describe('the program', () => {
  it('lists its commands', async () => {
    expect(await runCommand('--help')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^ {2}track /m),
    });
  });

  it.each([
    [['trak'], 'Did you mean track?'],
    [['track'], 'required'],
    [['track', 'a.json', '--out', 'b', '--method', 'best'], 'robust, classic'],
    [['track', 'a.json', '--out', 'b', '--cutoff', '-1'], 'greater than 0'],
    [
      ['track', 'a.json', '--out', 'b', '--method', 'robust', '--cutoff', '1'],
      'add --method classic',
    ],
  ])('gives exit 2 for %j', async (args, message) => {
    expect(await runCommand(...args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it('prints a failure with no stack trace and no control character', () => {
    expect(describeFailure(new InputError('a\x1b[2J'))).toEqual({
      status: 2,
      text: 'error: a\uFFFD[2J',
    });
    expect(describeFailure(new Error('unplugged'))).toEqual({
      status: 1,
      text: 'error: unplugged',
    });
  });

  it.each([true, false])('draws a progress bar only on a terminal (%s)', (isTTY) => {
    const written: string[] = [];
    let time = 0;
    const progress = createProgress(
      'Tracking',
      40,
      { isTTY, write: (text) => written.push(text) },
      () => time,
    );
    time = 2000;
    progress.update(10);
    progress.update(11);
    progress.clear();
    expect(written).toEqual(isTTY ? [expect.stringContaining('10/40, 6 s left'), '\r\x1b[K'] : []);
  });
});
