import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { useCommandProcess } from '../../cli/testing/command-process';
import { runCommand, scratchFolder } from '../../cli/testing/run-command';

const start = useCommandProcess();

it('tracks the example, writes the report and exits when its output is a pipe', async () => {
  const path = scratchFolder();
  const { status, stdout } = await start(['demo', '--out', path()]).ended;
  expect(status).toBe(0);
  expect(stdout).toContain('demo --serve');
  expect(readFileSync(path('report.html'), 'utf8')).toContain('<svg');
  expect(JSON.parse(readFileSync(path('summary.json'), 'utf8')).errors.p90).toBeLessThan(0.1);
});

it('serves all the same with --serve, holds its port, and ends at Ctrl-C', async () => {
  const demo = start(['demo', '--serve', '--port', '0']);
  const [, port] = await demo.printed('stdout', /http:\/\/127\.0\.0\.1:(\d+)\//);
  const second = await runCommand('demo', '--serve', '--port', port);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('another program') });
  demo.child.kill('SIGINT');
  expect((await demo.ended).status).toBe(0);
});
