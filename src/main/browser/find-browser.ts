import { join } from 'node:path';
import which from 'which';

const ON_PATH = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const ON_WINDOWS = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];

/** An installed Chromium, Chrome or Edge; with `configured`, only that one. */
export async function findBrowser(configured: string): Promise<string | undefined> {
  const folders = ['ProgramFiles', 'ProgramFiles(x86)', 'LOCALAPPDATA'].flatMap(
    (name) => process.env[name] ?? [],
  );
  const usual = [
    ...ON_PATH,
    ...ON_WINDOWS.flatMap((browser) => folders.map((folder) => join(folder, browser))),
  ];
  for (const candidate of configured ? [configured] : usual) {
    const path = await which(candidate, { nothrow: true });
    if (path) return path;
  }
  return undefined;
}
