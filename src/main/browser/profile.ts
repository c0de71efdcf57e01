import { randomBytes } from 'node:crypto';
import { mkdir, mkdtemp, readFile, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { browserPagesFolder } from '../store/data-folder';
import { makeFolder } from '../system/make-folder';
import { writeAtomically } from '../system/write-atomically';

const [ALLOW, BLOCK] = [1, 2];
const BLOCKED = [
  'media_stream_camera',
  'media_stream_mic',
  'geolocation',
  'notifications',
  'popups',
  'automatic_downloads',
];
/** Where a browser keeps what pages store. All else of its profile is new at each start. */
const STORAGE_FOLDERS = ['Local Storage', 'IndexedDB', 'WebStorage'];

function preferencesFor(stageUrl: string): object {
  // A page is told the names of sound devices only if it may use a microphone. The stage never does.
  const forStage = { [`${new URL(stageUrl).origin},*`]: { setting: ALLOW } };
  return {
    profile: {
      default_content_setting_values: {
        cookies: ALLOW,
        ...Object.fromEntries(BLOCKED.map((name) => [name, BLOCK])),
      },
      content_settings: { exceptions: { media_stream_mic: forStage } },
      cookie_controls_mode: 0,
    },
    webrtc: { ip_handling_policy: 'disable_non_proxied_udp' },
    autofill: { profile_enabled: false, credit_card_enabled: false },
    credentials_enable_service: false,
    download_restrictions: 3,
    printing: { enabled: false },
    translate: { enabled: false },
  };
}

/** Makes a profile that lets no page ask for anything. */
export async function makeProfile(stageUrl: string, dataDir: string): Promise<string> {
  const profile = await mkdtemp(join(tmpdir(), 'vitrine-browser-'));
  await mkdir(join(profile, 'Default'));
  await writeFile(join(profile, 'Default', 'Preferences'), JSON.stringify(preferencesFor(stageUrl)));
  await writeFile(join(profile, 'Local State'), JSON.stringify({ select_file_dialogs: { allowed: false } }));
  for (const name of STORAGE_FOLDERS) {
    const kept = resolve(browserPagesFolder(dataDir), name);
    // With a data folder that cannot be written, which is told elsewhere, pages store for this run only.
    await makeFolder(kept)
      .then(() => symlink(kept, join(profile, 'Default', name), 'junction'))
      .catch(() => undefined);
  }
  return profile;
}

/** What the origins of the cards' pages are made from. It lies with what they have stored. */
export async function readPageKey(dataDir: string): Promise<string> {
  const file = join(browserPagesFolder(dataDir), 'key');
  const stored = await readFile(file, 'utf8').catch(() => '');
  if (/^[\da-f]{32}$/.test(stored)) return stored;
  const key = randomBytes(16).toString('hex');
  await writeAtomically(file, key).catch(() => undefined);
  return key;
}
