import { win32 } from 'node:path';
import * as z from 'zod/mini';
import { runPowerShell } from '../system/powershell';
import { hasKey, reg } from './windows-registry';

/** Not plain "vitrine": a user cannot have the name of its machine. */
export const ACCOUNT = 'VitrineKiosk';
const MARK = 'Made by vitrine install-kiosk';
/** By number, since their names are translated. */
export const GROUPS = { administrators: 'S-1-5-32-544', users: 'S-1-5-32-545', system: 'S-1-5-18' };
const PROFILE_EXISTS = '0x800700B7';

const accountSchema = z.object({ sid: z.string(), profile: z.nullable(z.string()) });
export type Account = z.infer<typeof accountSchema>;

/** Runs `work` with `$user`, which is null if there is none. Prints the account, null or an error, as JSON. */
const accountScript = (work: string): string => `
$ErrorActionPreference = 'Stop'
try {
  $user = Get-LocalUser | Where-Object Name -eq '${ACCOUNT}'
  ${work}
  $answer = 'null'
  if ($user) {
    $folder = (Get-CimInstance Win32_UserProfile -Filter "SID='$($user.SID)'").LocalPath
    $answer = ConvertTo-Json @{ sid = "$($user.SID)"; profile = $folder } -Compress
  }
} catch { $answer = ConvertTo-Json @{ error = $_.Exception.Message } -Compress }
[Console]::Out.WriteLine($answer)`;

/**
 * Windows lets a user with no password log on at the machine itself only, and so no secret has to be stored for the
 * automatic log-on. Even an empty password would expire after 42 days.
 */
const MAKE = accountScript(`if ($user -and $user.Description -ne '${MARK}') {
    throw 'there is a user ${ACCOUNT} that Vitrine did not make. Rename it'
  }
  if (-not $user) {
    $user = New-LocalUser -Name '${ACCOUNT}' -Description '${MARK}' -NoPassword -UserMayNotChangePassword
  }
  Set-LocalUser -SID $user.SID -PasswordNeverExpires $true
  Enable-LocalUser -SID $user.SID
  try { Add-LocalGroupMember -SID '${GROUPS.users}' -Member $user }
  catch { if ($_.Exception.GetType().Name -ne 'MemberExistsException') { throw } }
  Remove-LocalGroupMember -SID '${GROUPS.administrators}' -Member $user -ErrorAction SilentlyContinue
  $windows = Add-Type -PassThru -Name Profiles -MemberDefinition '[DllImport("userenv", CharSet = CharSet.Unicode)] public static extern int CreateProfile(string sid, string name, System.Text.StringBuilder path, int size);'
  $result = $windows::CreateProfile("$($user.SID)", '${ACCOUNT}', (New-Object Text.StringBuilder 260), 260)
  if ($result -notin 0, ${PROFILE_EXISTS}) { throw ('its profile cannot be made (error 0x{0:X8})' -f $result) }`);

const DISABLE = accountScript(`if ($user -and $user.Description -ne '${MARK}') { $user = $null }
  if ($user) { Disable-LocalUser -SID $user.SID }`);

async function ask(script: string): Promise<Account | undefined> {
  const printed = await runPowerShell(script, 120_000);
  if (!/^(null|\{.*\})$/.test(printed))
    throw new Error(`PowerShell gave no answer${printed && `, but: ${printed}`}`);
  const answer = z
    .nullable(z.union([accountSchema, z.object({ error: z.string() })]))
    .parse(JSON.parse(printed));
  if (answer && 'error' in answer) throw new Error(answer.error.replace(/\.$/, ''));
  return answer ?? undefined;
}

/** Makes the standard user with its profile, or makes sure of the one that an earlier install made. */
export async function makeAccount(): Promise<Account> {
  const account = await ask(MAKE);
  if (!account?.profile) throw new Error('Windows gave it no profile');
  return account;
}

/** It is not deleted, since it owns files in the data folder. Undefined if there is none. */
export const disableAccount = (): Promise<Account | undefined> => ask(DISABLE);

/** Gives `use` the key of the user's own part of the registry, which Windows loads only while the user is logged on. */
export async function withUsersKey(
  account: Account | undefined,
  use: (key: string | undefined) => Promise<void>,
): Promise<void> {
  if (!account?.profile) return use(undefined);
  const key = `HKEY_USERS\\${account.sid}`;
  if (await hasKey(key)) return use(key);
  await reg('load', key, win32.join(account.profile, 'NTUSER.DAT'));
  try {
    await use(key);
  } finally {
    await reg('unload', key);
  }
}
