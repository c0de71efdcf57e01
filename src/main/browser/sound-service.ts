import { readdir, readFile } from 'node:fs/promises';
import { killProcess } from '../system/kill-process';

/** Ends the sound service of the browser that has this profile, which then starts another. It acts on Linux only. */
export async function restartSoundServiceOf(profile: string): Promise<void> {
  for (const pid of (await readdir('/proc').catch(() => [])).map(Number).filter(Boolean)) {
    const words = (await readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '')).split(/[\0 ](?=--)|\0/);
    if (
      words.includes(`--user-data-dir=${profile}`) &&
      words.includes('--utility-sub-type=audio.mojom.AudioService')
    )
      killProcess(pid);
  }
}
