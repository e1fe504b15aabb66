import { findIlmsensSounders } from '@mint-uwb/msequence-driver/node';
import { formatTable, print, printJson } from '../../cli/terminal';
import type { DevicesOptions } from './command';

export async function run({ library, json }: DevicesOptions): Promise<void> {
  const survey = await findIlmsensSounders({ library });
  if (json) return printJson({ version: 1, ...survey });

  const { sensors, libraryVersion, problem } = survey;
  if (problem) {
    print(`No sounder found: ${problem.message}`);
    print('\nTo work without one, add --emulator to calibrate, record or live.');
    return;
  }
  const rows = sensors.map(({ number, id, problem }) => [
    String(number),
    id || '(none)',
    problem ? 'cannot be opened' : 'ready',
  ]);
  print(`Ilmsens library ${libraryVersion}\n`);
  print(formatTable([['Sensor', 'Id', 'State'], ...rows]));
  for (const { number, problem } of sensors) {
    if (problem) print(`\nSensor ${number}: ${problem.message}`);
  }
}
