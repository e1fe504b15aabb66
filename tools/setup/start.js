// `npm start`: installs and builds what is missing or stale, then runs `mint-uwb demo`.
import './install.js';
import { join } from 'node:path';
import { attempt, npm, ROOT } from './run.js';

// The libraries too, which the README's examples import.
npm('exec', '--', 'nx', 'run-many', '-t', 'build', '--exclude', '@mint-uwb/tools');

// Ctrl-C reaches the demo too. Wait for it to close its server, and pass on its status.
process.on('SIGINT', () => {});
const command = join(ROOT, 'apps', 'demo', 'dist', 'mint-uwb.js');
process.exitCode = attempt(process.execPath, [command, 'demo', ...process.argv.slice(2)]);
