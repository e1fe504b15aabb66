// Builds the command and its page, which is all that a packed file or a git install holds.
import './install.js';
import { npm } from './run.js';

npm('run', 'build', '--workspace', 'apps/demo');
