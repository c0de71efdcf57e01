import { sign, verify, type KeyObject } from 'node:crypto';
import * as z from 'zod/mini';
import {
  CONTENT_FORMAT,
  isBadOnWindows,
  leavesCard,
  pathsOf,
  revisionSchema,
  type Revision,
} from '../../core/content/revision';
import { parseJson } from '../../core/json';
import { quote } from '../../core/problem';
import { publicKeyOf } from '../settings/update-keys';

// A manifest and its signature are one file, so that no server can give one without the other.

export const MANIFEST = 'manifest.json';
export const LARGEST_MANIFEST_BYTES = 64 * 1024 * 1024;
export const REVISIONS = 'revisions';
export const FILES = 'files';

export const revisionPath = (revision: number): string => `${REVISIONS}/${revision}.json`;
/** Some servers refuse a file that has no ending. */
export const filePath = ({ sha256 }: { sha256: string }): string => `${FILES}/${sha256}.bin`;

const signedSchema = z.object({ publicKey: z.string(), signature: z.string(), manifest: z.unknown() });

export interface SignedRevision extends Revision {
  /** As the file claims. */
  publicKey: string;
  text: string;
}

/** Its message says what is wrong, and what to do. */
export class ContentFault extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function refuse(reason: string): never {
  throw new ContentFault('content-refused', reason);
}

/** The words in front keep an update's signature from passing for that of a card, should one key sign both. */
const signedBytes = (manifest: unknown): Buffer =>
  Buffer.from(`vitrine content\n${JSON.stringify(manifest)}`);

export function signRevision(manifest: Revision, privateKey: KeyObject): string {
  const signature = sign(null, signedBytes(manifest), privateKey).toString('base64');
  return `${JSON.stringify({ publicKey: publicKeyOf(privateKey), signature, manifest })}\n`;
}

/** Throws `ContentFault`. With no key, the signature is not looked at. */
export function readRevision(text: string, publicKey?: KeyObject): SignedRevision {
  if (/^\s*</.test(text))
    refuse(`a web page came in place of ${MANIFEST}. The network or the server may want a log-in`);
  const signed =
    signedSchema.safeParse(parseJson(text)).data ??
    refuse(`its ${MANIFEST} is cut short, or is not one that "vitrine publish" wrote. Publish again`);
  const { manifest } = signed;
  if (publicKey && !verify(null, signedBytes(manifest), publicKey, Buffer.from(signed.signature, 'base64')))
    refuse(
      `its ${MANIFEST} is not signed with the key that content.key is for, or has been altered since. Publish again with that key`,
    );
  if ((z.object({ format: z.number() }).safeParse(manifest).data?.format ?? 0) > CONTENT_FORMAT)
    refuse('a later Vitrine has published it. Update this one');
  const revision = revisionSchema.safeParse(manifest).data ?? refuse(`its ${MANIFEST} cannot be read`);
  for (const path of pathsOf(revision))
    if (leavesCard(path)) refuse(`the path ${quote(path)} leaves the card`);
    else if (publicKey && process.platform === 'win32' && isBadOnWindows(path))
      refuse(`Windows allows no file named ${quote(path)}. Rename it, and publish again`);
  return { ...revision, publicKey: signed.publicKey, text };
}
