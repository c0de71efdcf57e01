import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { makeCertificate, serveFiles } from '../../../e2e/rig/web-server.js';
import { scratch } from '../testing/scratch';
import { fetchAddress } from './fetch-address';

/** The authorities are read again only after a minute, so each fetch is made to come that much later. */
const clock = vi.spyOn(performance, 'now').mockReturnValue(0);

async function fetchText(address) {
  clock.mockReturnValue(performance.now() + 61_000);
  const { response } = await fetchAddress(address, {
    reachesLan: false,
    signal: new AbortController().signal,
  });
  return response.text();
}

// Windows has no openssl to make the certificate. Its own store of authorities is tried under Wine.
it.skipIf(process.platform === 'win32').each(['SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS'])(
  'trusts a server only once its authority is in %s',
  async (variable) => {
    const certificate = makeCertificate(scratch());
    const site = await serveFiles({ a: Buffer.from('hello') }, certificate);
    onTestFinished(() => void [site.close(), vi.unstubAllEnvs()]);
    await expect(fetchText(`${site.url}a`)).rejects.toThrow(/self.signed certificate. To trust it, add its/);
    vi.stubEnv(variable, certificate.file);
    await fetchText(`${site.url}a`).catch(() => undefined);
    expect(await fetchText(`${site.url}a`)).toBe('hello');
    await expect(fetchText(`${site.url.replace('127.0.0.1', 'localhost')}a`)).rejects.toThrow(
      /does not match/,
    );
  },
);

it('unpacks an answer that was sent compressed', async () => {
  const site = await serveFiles({});
  onTestFinished(() => site.close());
  site.interfere = (_, response) =>
    response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync('hello'));
  expect(await fetchText(site.url)).toBe('hello');
});
