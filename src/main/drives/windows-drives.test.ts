import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseDriveReport } from './windows-drives';

// Written by hand in the form that the watcher prints. It was not recorded on Windows.
const report = readFileSync(new URL('fixtures/windows-report.json', import.meta.url), 'utf8');

it('finds sticks, USB SSDs and SD cards, and no system, internal, virtual or network drive', () => {
  expect(parseDriveReport(`\ufeff${report}\r`).map(({ root, name }) => [root, name])).toEqual([
    ['E:\\', 'MUSÉE'],
    ['F:\\', 'SSD'],
    ['G:\\', 'G:'],
  ]);
});

it('tells two sticks apart that get the same letter', () => {
  expect(parseDriveReport(report.replace('MUSÉE', 'SHOP'))[0].id).not.toBe(parseDriveReport(report)[0].id);
});
