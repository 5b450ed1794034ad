import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createHmac,
  hkdfSync,
  timingSafeEqual,
} from "node:crypto";
import { StartupError } from "./errors.ts";
import { randomBytes } from "./random.ts";

/** What is stored in place of a token. Tokens are random, so they need no salt or slow hash. */
export function hashToken(token: string): Buffer {
  return createHash("sha256").update(token).digest();
}

/** Takes the same time wherever the strings differ. */
export function safeEqual(a: string, b: string): boolean {
  return timingSafeEqual(hashToken(a), hashToken(b));
}

export interface Sealer {
  seal(bytes: Uint8Array): Buffer;
  open(sealed: Uint8Array): Buffer;
  /** A URL-safe tag that only this deployment can make, and that holds for one purpose only. */
  mac(purpose: string, data: string): string;
}

const CIPHER = "aes-256-gcm";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** A sealed value is laid out as nonce, tag, ciphertext. */
export function createSealer(secretKey: string): Sealer {
  const sealKey = deriveKey(secretKey, "seal");
  const macKey = deriveKey(secretKey, "mac");
  return {
    seal(bytes: Uint8Array): Buffer {
      const nonce = randomBytes(NONCE_BYTES);
      const cipher = createCipheriv(CIPHER, sealKey, nonce);
      const ciphertext = Buffer.concat([cipher.update(bytes), cipher.final()]);
      return Buffer.concat([nonce, cipher.getAuthTag(), ciphertext]);
    },

    open(sealed: Uint8Array): Buffer {
      try {
        const nonce = sealed.subarray(0, NONCE_BYTES);
        const decipher = createDecipheriv(CIPHER, sealKey, nonce, { authTagLength: TAG_BYTES });
        decipher.setAuthTag(sealed.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
        return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]);
      } catch (cause) {
        throw new StartupError(
          "INSULA_SECRET_KEY does not open the stored secrets: use the key that this database was set up with",
          { cause },
        );
      }
    },

    mac(purpose: string, data: string): string {
      return createHmac("sha256", macKey)
        .update(JSON.stringify([purpose, data]))
        .digest("base64url");
    },
  };
}

function deriveKey(secretKey: string, use: string): Buffer {
  return Buffer.from(hkdfSync("sha256", secretKey, "insula", use, 32));
}
