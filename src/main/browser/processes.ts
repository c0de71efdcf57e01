import { readdir, readFile } from 'node:fs/promises';
import { LIMITS } from '../../core/limits';
import { killProcess } from '../system/kill-process';

// These act on Linux only.

const readOwn = (pid: number, name: string): Promise<string> =>
  readFile(`/proc/${pid}/${name}`, 'utf8').catch(() => '');

/** Those of the browser that has this profile, which were started with `flag`. */
async function processesOf(profile: string, flag: string): Promise<number[]> {
  const found: number[] = [];
  for (const pid of (await readdir('/proc').catch(() => [])).map(Number).filter(Boolean)) {
    const words = (await readOwn(pid, 'cmdline')).split(/[\0 ](?=--)|\0/);
    if (words.includes(`--user-data-dir=${profile}`) && words.includes(flag)) found.push(pid);
  }
  return found;
}

/** The browser then starts another. */
export async function restartSoundServiceOf(profile: string): Promise<void> {
  (await processesOf(profile, '--utility-sub-type=audio.mojom.AudioService')).forEach(killProcess);
}

/** Ends any page that has taken more memory than it may. */
export async function endHeavyPagesOf(profile: string): Promise<void> {
  for (const pid of await processesOf(profile, '--type=renderer')) {
    const kilobytes = Number(/^VmRSS:\s+(\d+)/m.exec(await readOwn(pid, 'status'))?.[1]);
    if (1024 * kilobytes > LIMITS.pageMemoryBytes) killProcess(pid);
  }
}
