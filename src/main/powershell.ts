/** The program and arguments that run a script in Windows PowerShell. Encoded, it needs no quoting and no file. */
export function powershell(script: string): [program: string, args: string[]] {
  const encoded = Buffer.from(script, 'utf16le').toString('base64');
  return ['powershell.exe', ['-NoProfile', '-NonInteractive', '-EncodedCommand', encoded]];
}

/** Starts a script that prints: otherwise its output is in the console's code page, with progress bars between. */
export const PLAIN_OUTPUT = `$ProgressPreference = 'SilentlyContinue'
[Console]::OutputEncoding = New-Object Text.UTF8Encoding $false`;
