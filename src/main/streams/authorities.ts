import { readFile } from 'node:fs/promises';
import type { SecureContext } from 'node:tls';
import { runPowerShell } from '../system/powershell';

/** Where Debian and Arch, Fedora, and SUSE keep them. */
const BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
];
const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
/** Reading them holds the player up for a moment, so it is not done at each try of a stream that fails. */
const LEAST_BETWEEN_READINGS_MS = 60_000;

/** The user's store of trusted roots shows the machine's too. */
const WINDOWS_ROOTS_SCRIPT = `
Get-ChildItem Cert:/CurrentUser/Root | ForEach-Object {
  '-----BEGIN CERTIFICATE-----'
  [Convert]::ToBase64String($_.RawData, 'InsertLineBreaks')
  '-----END CERTIFICATE-----'
}`;

async function readAuthorities(): Promise<SecureContext> {
  const { createSecureContext, rootCertificates } = await import('node:tls');
  const { SSL_CERT_FILE, NODE_EXTRA_CA_CERTS } = process.env;
  // A package's fuses keep Node from reading its own variable.
  const files = [
    ...(SSL_CERT_FILE ? [SSL_CERT_FILE] : BUNDLES),
    ...(NODE_EXTRA_CA_CERTS ? [NODE_EXTRA_CA_CERTS] : []),
  ];
  const sources = files.map((path) => readFile(path, 'utf8'));
  if (process.platform === 'win32') sources.push(runPowerShell(WINDOWS_ROOTS_SCRIPT, 20_000));
  const texts = await Promise.all(sources.map((source) => source.catch(() => '')));
  return createSecureContext({ ca: [...rootCertificates, ...new Set(texts.join('\n').match(CERTIFICATE))] });
}

let known: { context: Promise<SecureContext>; atMs: number } | undefined;

/** The certificate authorities that HTTPS trusts: Node's own, and the system's, where a museum's network has its own. */
export function trustedAuthorities(): Promise<SecureContext> {
  return (known ??= { context: readAuthorities(), atMs: performance.now() }).context;
}

/** A server's authority was not among them. It may have been added to the machine since. */
export function readAuthoritiesAgain(): void {
  if (known && performance.now() - known.atMs > LEAST_BETWEEN_READINGS_MS) known = undefined;
}
