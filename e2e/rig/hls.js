import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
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

/** For loopback, and signed by itself. */
export function makeCertificate(folder) {
  const [keyFile, file] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const names = ['-subj', '/CN=Test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...names, '-keyout', keyFile, '-out', file],
    { stdio: 'pipe' },
  );
  return { key: readFileSync(keyFile, 'utf8'), cert: readFileSync(file, 'utf8'), file };
}

/**
 * Serves files on loopback, over HTTPS if there is a `certificate`. `interfere` may answer in its place, or hold a
 * request, by giving true.
 */
export async function serveFiles(files, certificate) {
  const server = (certificate ? createSecureServer(certificate) : createServer()).on(
    'request',
    (request, response) => {
      const name = decodeURIComponent(new URL(request.url, site.url).pathname.slice(1));
      site.requests.push({ name, headers: request.headers });
      if (site.interfere?.(name, response)) return;
      const bytes = typeof files[name] === 'function' ? files[name]() : files[name];
      const [from, to] = /bytes=(\d+)-(\d+)/.exec(request.headers.range)?.slice(1).map(Number) ?? [];
      if (!bytes) response.writeHead(404).end();
      else if (to === undefined) response.end(bytes);
      else
        response
          .writeHead(206, { 'Content-Range': `bytes ${from}-${to}/${bytes.length}` })
          .end(bytes.subarray(from, to + 1));
    },
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const site = {
    url: `http${certificate ? 's' : ''}://127.0.0.1:${server.address().port}/`,
    requests: [],
    interfere: undefined,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  return site;
}
