import { sign, verify, type KeyObject } from 'node:crypto';
import { unzipSync, zipSync, type UnzipFileInfo } from 'fflate';
import valid from 'semver/functions/valid.js';
import * as z from 'zod/mini';
import { extensionOf, isLitter } from '../../core/card/names';
import { quote } from '../../core/problem';
import { listedFile, sha256 } from '../store/file-tree';

// An update is a zip file: a manifest that lists every file with its hash, the manifest's signature, and the files.

export const UPDATE_EXTENSION = 'vitrine-update';
export const isUpdateFile = (name: string): boolean =>
  extensionOf(name) === UPDATE_EXTENSION && !isLitter(name);
export const LARGEST_UPDATE_BYTES = 64 * 1024 * 1024;
export const MANIFEST = 'manifest.json';
export const APP_FOLDER = 'app';
const SIGNATURE = 'manifest.sig';
const FORMAT = 1;
const LARGEST_MANIFEST_BYTES = 256 * 1024;
const NEEDED = ['package.json', 'dist/electron-main.cjs'];

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.string().check(z.refine((version) => valid(version) !== null)),
  files: z.array(listedFile),
});
export type Manifest = z.infer<typeof manifestSchema>;

export interface Update {
  manifest: Manifest;
  manifestBytes: Uint8Array;
  files: Map<string, Uint8Array>;
}

/** Its message goes on from "is refused:". */
export class Refused extends Error {}

function refuse(reason: string): never {
  throw new Refused(reason);
}

/** Stricter than any system needs, so that a path means the same on all. */
const staysInside = (path: string): boolean =>
  path
    .split('/')
    .every(
      (part) => /^[\w@][\w@.+ -]*$/.test(part) && !/[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(part),
    );

export function parseManifest(bytes: Uint8Array): Manifest {
  let json: unknown;
  try {
    json = JSON.parse(Buffer.from(bytes).toString());
  } catch {
    refuse('its manifest cannot be read');
  }
  const { format } = z.object({ format: z.number() }).safeParse(json).data ?? {};
  if (format && format > FORMAT) refuse('it is for a later Vitrine, which has to be installed as a package');
  const manifest = manifestSchema.safeParse(json).data ?? refuse('its manifest cannot be read');
  for (const { path } of manifest.files)
    if (!staysInside(path)) refuse(`the path ${quote(path)} leaves its slot`);
  return manifest;
}

export function packUpdate(
  version: string,
  files: Map<string, Uint8Array>,
  privateKey: KeyObject,
): Uint8Array {
  const listed = [...files].map(([path, bytes]) => ({ path, bytes: bytes.length, sha256: sha256(bytes) }));
  const manifest = Buffer.from(JSON.stringify({ format: FORMAT, version, files: listed }, null, 2));
  return zipSync({
    [MANIFEST]: manifest,
    [SIGNATURE]: sign(null, manifest, privateKey),
    ...Object.fromEntries([...files].map(([path, bytes]) => [`${APP_FOLDER}/${path}`, bytes])),
  });
}

/** Nothing is unpacked beyond the size that `sizeOf` allows it. */
function unzip(
  zip: Uint8Array,
  sizeOf: (entry: UnzipFileInfo) => number | undefined,
): Map<string, Uint8Array> {
  const seen = new Set<string>();
  const filter = (entry: UnzipFileInfo): boolean => {
    if (seen.has(entry.name)) refuse(`it holds ${quote(entry.name)} twice`);
    seen.add(entry.name);
    const most = sizeOf(entry);
    if (most !== undefined && (entry.originalSize > most || entry.size > most * 1.01 + 1024))
      refuse(`it has been altered: ${quote(entry.name)} is too large`);
    return most !== undefined;
  };
  try {
    return new Map(Object.entries(unzipSync(zip, { filter })));
  } catch (thrown) {
    if (thrown instanceof Refused) throw thrown;
    return refuse('it is no Vitrine update, or is damaged or cut short. Copy it again');
  }
}

/** Throws `Refused` unless every byte of the app is as the holder of the key signed it. */
export function openUpdate(zip: Uint8Array, publicKey: KeyObject): Update {
  const head = unzip(zip, ({ name }) =>
    [MANIFEST, SIGNATURE].includes(name) ? LARGEST_MANIFEST_BYTES : undefined,
  );
  const manifestBytes = head.get(MANIFEST) ?? refuse('it is no Vitrine update');
  const signature = head.get(SIGNATURE) ?? refuse('it is not signed');
  if (!verify(null, manifestBytes, publicKey, signature))
    refuse(
      "it is not signed with this player's key, or has been altered since. Make it with the key that update.key is for",
    );
  const manifest = parseManifest(manifestBytes);
  const sizes = new Map(manifest.files.map(({ path, bytes }) => [`${APP_FOLDER}/${path}`, bytes]));
  const unpacked = unzip(zip, ({ name }) => {
    if (!staysInside(name.replace(/\/$/, ''))) refuse(`the path ${quote(name)} leaves its slot`);
    if (!sizes.has(name) && !head.has(name) && !name.endsWith('/'))
      refuse(`it has been altered: ${quote(name)} was added`);
    return sizes.get(name);
  });
  const files = new Map<string, Uint8Array>();
  for (const file of manifest.files) {
    const bytes = unpacked.get(`${APP_FOLDER}/${file.path}`);
    if (!bytes || sha256(bytes) !== file.sha256)
      refuse(`it has been altered: ${quote(file.path)} is not as it was signed`);
    files.set(file.path, bytes);
  }
  for (const path of NEEDED) if (!files.has(path)) refuse(`it lacks ${path}`);
  return { manifest, manifestBytes, files };
}
