import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeOutputFile, writeOutputs, type OutputFolder } from './output-files';
import { stagingPrefix } from './staging-owner';
import { scratchFolder } from './testing/run-command';

describe('outputs', () => {
  it('appear together at the end, beside the other files of the folder', async () => {
    const at = scratchFolder();
    writeFileSync(at('notes.txt'), 'mine');
    writeFileSync(at('a.csv'), 'old');
    await writeOutputs(at(), async (outputs) => {
      const stream = outputs.create('a.csv');
      for (const letter of 'xyz') await stream.write(letter.repeat(200_000));
      await outputs.write('b.json', '{}');
      expect(readFileSync(at('a.csv'), 'utf8')).toBe('old');
      expect(readdirSync(at())).not.toContain('b.json');
    });
    expect(readdirSync(at()).sort()).toEqual(['a.csv', 'b.json', 'notes.txt']);
    expect(readFileSync(at('a.csv'), 'utf8')).toBe(
      [...'xyz'].map((letter) => letter.repeat(200_000)).join(''),
    );
  });

  it('clear away what a killed run left, and not what a running one holds', async () => {
    const at = scratchFolder();
    const killed = `${stagingPrefix(spawnSync(process.execPath, ['--version']).pid)}aaaaaa`;
    const longSilent = ['.mint-uwb-bbbbbb', '.mint-uwb-00000000-1-cccccc'];
    const kept = [`${stagingPrefix()}dddddd`, '.mint-uwb-00000000-1-eeeeee', '.mint-uwb-my-notes'];
    for (const name of [killed, ...longSilent, ...kept]) mkdirSync(at(name));
    writeFileSync(at(killed, 'track.csv'), 'half');
    for (const name of [...longSilent, kept[0], kept[2]]) utimesSync(at(name), 0, 0);
    await writeOutputFile(at('a.csv'), 'new');
    expect(readdirSync(at()).sort()).toEqual([...kept, 'a.csv'].sort());
  });

  it('leave no trace after a failure', async () => {
    const at = scratchFolder();
    writeFileSync(at('a.csv'), 'old');
    const failing = async (outputs: OutputFolder) => {
      await outputs.write('a.csv', 'new');
      throw new Error('halfway');
    };
    await expect(writeOutputs(at(), failing)).rejects.toThrow('halfway');
    await expect(writeOutputs(at('new', 'deeper'), failing)).rejects.toThrow('halfway');
    expect(readdirSync(at())).toEqual(['a.csv']);
    expect(readFileSync(at('a.csv'), 'utf8')).toBe('old');
  });

  it('replace no input, even under another name, and no folder', async () => {
    const at = scratchFolder();
    writeFileSync(at('a.csv'), 'input');
    symlinkSync(at('a.csv'), at('link.csv'));
    mkdirSync(at('b.csv'));
    await expect(writeOutputFile(at('a.csv'), '', { protect: [at('link.csv')] })).rejects.toThrow(
      'replace this input',
    );
    await expect(writeOutputFile(at('a.csv'), '', { overwrite: false })).rejects.toThrow(
      'exists already',
    );
    await expect(writeOutputFile(at('b.csv'), '')).rejects.toThrow('not a plain file');
    await expect(writeOutputFile(at('a.csv', 'c.csv'), '')).rejects.toThrow('cannot write there');
    expect(readFileSync(at('a.csv'), 'utf8')).toBe('input');
  });
});
