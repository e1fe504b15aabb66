import { once } from 'node:events';
import { join } from 'node:path';
import { Command } from 'commander';
import { print } from '../../cli/terminal';
import { startPageServer } from '../../server/page-server';
import { register as simulate } from '../simulate/command';
import { register as track } from '../track/command';

export interface DemoFlags {
  readonly serve?: boolean;
  readonly port?: number;
  readonly out: string;
}

export function run({ serve, port, out }: DemoFlags): Promise<void> {
  return serve || process.stdout.isTTY ? servePage(port) : trackExample(out);
}

async function servePage(port: number | undefined): Promise<void> {
  const server = await startPageServer({ port });
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  print(`The page is at ${server.url}\nCtrl-C stops it.`);
  await stopped;
  await server.close();
}

/** Runs the two commands that a user would, with their own defaults. */
async function trackExample(out: string): Promise<void> {
  const example = join(out, 'example');
  await runCommand(simulate, ['simulate', `--out=${example}`, '--force']);
  print('');
  const [scene, truth] = [join(example, 'scene.json'), join(example, 'truth.csv')];
  await runCommand(track, ['track', `--truth=${truth}`, `--out=${out}`, '--', scene]);
  print(
    '\nThe output is not a terminal, so the page was not served. "mint-uwb demo --serve" serves it.',
  );
}

async function runCommand(register: (program: Command) => void, args: string[]): Promise<void> {
  const program = new Command().exitOverride();
  register(program);
  await program.parseAsync(args, { from: 'user' });
}
