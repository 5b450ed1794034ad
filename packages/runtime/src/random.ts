import { randomBytes, randomInt } from "node:crypto";

export { randomBytes };

const LETTERS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/** Unguessable, with every character of the alphabet equally likely. */
export function randomString(length: number, alphabet: string = LETTERS_AND_DIGITS): string {
  return Array.from({ length }, () => alphabet.charAt(randomInt(alphabet.length))).join("");
}

/** The prefix, then 256 random bits that need no escaping in a URL. */
export function randomToken(prefix: string): string {
  return prefix + randomBytes(32).toString("base64url");
}
