import { once } from 'node:events';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { LAST_BUTTON, parseDurationMs, parseWhole } from '../../core/card/values';
import { printable } from '../../core/events';
import { describeProblem, type Problem } from '../../core/problem';
import { openSettings } from '../../main/settings/open-settings';
import type { SettingsStore } from '../../main/settings/settings-store';
import { parseSetting, useTimeZone, type Settings } from '../../main/settings/settings-table';
import { defaultDataDir } from '../../main/store/data-folder';

export const EXIT = { fine: 0, failed: 1, usage: 2 };

export interface Context {
  dataDir: string;
  overrides: Partial<Settings>;
  store: SettingsStore;
}

/** Splits `KEY=VALUE` at its first equals sign. */
export function splitAssignment(text: string): [string, string] | undefined {
  const at = text.indexOf('=');
  return at < 0 ? undefined : [text.slice(0, at), text.slice(at + 1)];
}

function collectSetting(text: string, earlier: Partial<Settings> = {}): Partial<Settings> {
  const assignment = splitAssignment(text);
  if (!assignment) throw new InvalidArgumentError('Write it as KEY=VALUE, such as display.rotate=90.');
  return { ...earlier, ...parseSetting(...assignment) };
}

export function addCommonOptions(program: Command): void {
  program
    .option('--data-dir <DIR>', 'where settings, registry, cache and logs are kept', defaultDataDir())
    .option('--set <KEY=VALUE>', 'a setting for this run only; may be repeated', collectSetting);
}

export function contextOf(command: Command): Context {
  const options = command.optsWithGlobals<{ dataDir: string; set?: Partial<Settings> }>();
  const [dataDir, overrides] = [resolve(options.dataDir), options.set ?? {}];
  const store = openSettings(dataDir, overrides);
  useTimeZone(store.current);
  return { dataDir, overrides, store };
}

export const problemLine = (problem: Problem): string => printable(describeProblem(problem));

export const playerTime = ({ store }: Context): Date =>
  new Date(Date.now() + store.current['clock.offsetMs']);

export const hasError = (problems: Problem[]): boolean =>
  problems.some(({ severity }) => severity === 'error');

/** Prints a line of a long answer at the reader's pace, and ends quietly if the reader has gone. */
export async function printLine(line: string): Promise<void> {
  if (process.stdout.write(`${line}\n`)) return;
  await once(process.stdout, 'drain').catch(() => process.exit());
}

export function invalid(message: string): never {
  throw new InvalidArgumentError(message);
}

export const parseSeconds = (text: string): number =>
  parseDurationMs(text, 1000) ?? invalid('Give a number of seconds, such as 90 or 2.5.');

export const parsePort = (text: string): number =>
  parseWhole(text, 65_535) ?? invalid('A port is a number up to 65535.');

export const parseButton = (text: string): number =>
  parseWhole(text, LAST_BUTTON) ?? invalid(`Buttons are numbered 0 to ${LAST_BUTTON}.`);

export function isRealTime(text: string): boolean {
  const isWritten = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/.test(text);
  // Date turns the 30th of February into March without a word.
  return isWritten && ((new Date(`${text}Z`).toJSON() as string | null)?.startsWith(text) ?? false);
}

export const parseLocalTime = (text: string): Date =>
  isRealTime(text) ? new Date(text) : invalid('Give a local time, such as 2031-12-22T10:00.');

export function cardFolder(path: string): string {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory()) return resolve(path);
  throw new Error(
    found
      ? `${path} is a file. Name the folder that holds it.`
      : `there is no folder ${path}. Name the folder or stick that holds the media.`,
  );
}
