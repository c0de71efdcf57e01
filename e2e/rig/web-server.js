import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { join } from 'node:path';

/** A folder's files as they are at each request, for `serveFiles`. */
export const filesIn = (folder) =>
  new Proxy({}, { get: (_, name) => existsSync(join(folder, name)) && readFileSync(join(folder, name)) });

/** For loopback, and signed by itself. */
export function makeCertificate(folder) {
  const [keyFile, file] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const names = ['-subj', '/CN=Test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...names, '-keyout', keyFile, '-out', file],
    { stdio: 'pipe' },
  );
  return { key: readFileSync(keyFile, 'utf8'), cert: readFileSync(file, 'utf8'), file, keyFile };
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
      const [from, to = bytes?.length - 1] = request.headers.range?.match(/\d+/g).map(Number) ?? [];
      if (!bytes) response.writeHead(404).end();
      else if (from === undefined) response.end(bytes);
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
