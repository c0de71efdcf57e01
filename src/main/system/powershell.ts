import { outputOf, startChild, type Child, type RunOptions } from './child-process';

/** Otherwise its output is in the console's code page, with progress bars between. */
const PLAIN_OUTPUT = `$ProgressPreference = 'SilentlyContinue'
try { [Console]::OutputEncoding = New-Object Text.UTF8Encoding $false } catch {}`;

/** Starts a script in Windows PowerShell. It is passed encoded, and so needs no quoting and no file. */
export function startPowerShell(script: string, options: RunOptions): Child {
  const encoded = Buffer.from(`${PLAIN_OUTPUT}\n${script}`, 'utf16le').toString('base64');
  const args = ['-NoProfile', '-NonInteractive', '-EncodedCommand', encoded];
  // A terminal of PowerShell 7 hands down its own modules, which this one cannot load.
  return startChild('powershell.exe', args, { ...options, env: { PSModulePath: undefined } });
}

export const runPowerShell = async (script: string, timeoutMs: number): Promise<string> =>
  (await outputOf(startPowerShell(script, { timeoutMs }))).toString().trim();
