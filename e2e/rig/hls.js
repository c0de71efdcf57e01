import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Cuts a clip that has a keyframe each second into HLS. Gives its files by name, under `folder`. */
export function hlsOf(clip, { folder = '', isEncrypted, flags = [] } = {}) {
  const work = mkdtempSync(join(tmpdir(), 'vitrine-hls-'));
  if (isEncrypted) {
    writeFileSync(join(work, 'secret.key'), 'sixteen letters!');
    writeFileSync(join(work, '.key-info'), 'secret.key\nsecret.key\n');
  }
  const options = [
    '-hls_time',
    '1',
    '-hls_playlist_type',
    'vod',
    ...(isEncrypted ? ['-hls_key_info_file', '.key-info'] : []),
  ];
  execFileSync('ffmpeg', ['-v', 'error', '-i', clip, '-c', 'copy', ...options, ...flags, 'index.m3u8'], {
    cwd: work,
  });
  const names = readdirSync(work).filter((name) => !name.startsWith('.'));
  const files = Object.fromEntries(names.map((name) => [folder + name, readFileSync(join(work, name))]));
  rmSync(work, { recursive: true });
  return files;
}
