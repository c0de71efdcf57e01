import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';

const asEd25519 = (read: () => KeyObject): KeyObject | undefined => {
  try {
    const key = read();
    return key.asymmetricKeyType === 'ed25519' ? key : undefined;
  } catch {
    return undefined;
  }
};

/** As `update.key` holds it. */
export const parsePublicKey = (text: string): KeyObject | undefined =>
  asEd25519(() => createPublicKey({ key: Buffer.from(text, 'base64'), format: 'der', type: 'spki' }));

export const parsePrivateKey = (pem: string): KeyObject | undefined =>
  asEd25519(() =>
    createPrivateKey(
      pem
        .trim()
        .split(/\s*[\r\n]\s*/)
        .join('\n'),
    ),
  );

export const publicKeyOf = (privateKey: KeyObject): string =>
  createPublicKey(privateKey).export({ format: 'der', type: 'spki' }).toString('base64');

export const makePrivateKey = (): KeyObject => generateKeyPairSync('ed25519').privateKey;
