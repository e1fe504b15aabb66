// A program that leaves a stream running and then ends in the way that its second argument names.
import { createIlmsensSounder } from '../ilmsens-sounder';

const [library, ending] = process.argv.slice(2);
const sounder = createIlmsensSounder({ library });
await sounder.open();
await sounder.configure({ order: 9, clock: 13.312e9, averages: 32 });
if (ending === 'set-up') process.exit(4);
await sounder.frames().next();

if (ending === 'exit') process.exit(3);
if (ending === 'throw') throw new Error('a defect');
if (ending === 'handled') process.once('SIGINT', () => void sounder.close());
process.kill(process.pid, ending === 'handled' ? 'SIGINT' : ending);
