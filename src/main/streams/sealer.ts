import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const [IV_BYTES, TAG_BYTES] = [12, 16];

/**
 * Turns values into ids that tell the stage nothing and that it cannot forge. A live stream names new parts
 * for months, so the id carries the value, and no table is kept. The same value always gives the same id.
 */
export class Sealer<Value> {
  private readonly key = randomBytes(32);
  private readonly ivKey = randomBytes(32);

  seal(value: Value): string {
    const text = JSON.stringify(value);
    const iv = createHmac('sha256', this.ivKey).update(text).digest().subarray(0, IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.key, iv);
    return Buffer.concat([iv, cipher.update(text, 'utf8'), cipher.final(), cipher.getAuthTag()]).toString(
      'base64url',
    );
  }

  /** Undefined for an id that it did not give out. */
  open(id: string): Value | undefined {
    const bytes = Buffer.from(id, 'base64url');
    try {
      const decipher = createDecipheriv(CIPHER, this.key, bytes.subarray(0, IV_BYTES), {
        authTagLength: TAG_BYTES,
      });
      decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
      const text = Buffer.concat([decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
      return JSON.parse(text.toString()) as Value;
    } catch {
      return undefined;
    }
  }
}
