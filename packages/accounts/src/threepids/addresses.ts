// https://spec.matrix.org/v1.19/appendices/#3pid-types
import { byteLength, invalidParam } from "@insula/protocol";
import { z } from "zod";

export const Medium = z.enum(["email", "msisdn"]);
export type Medium = z.output<typeof Medium>;

export interface Threepid {
  readonly medium: Medium;
  /** In canonical form. */
  readonly address: string;
}

/** One plain mailbox: nothing that a mail header would read as a name, a comment or a second recipient. */
const EMAIL = /^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\p{M}\p{N}.-]+$/u;

export function foldAddress(typed: string): string {
  // Going through capitals folds "ß" to "ss", as the spec asks. It would also make "ı" an "i", which is another letter.
  return typed
    .trim()
    .toLowerCase()
    .replaceAll(/[^ı]+/gu, (letters) => letters.toUpperCase().toLowerCase())
    .replaceAll("ς", "σ");
}

/** For a request that names a medium, and so gives a phone number as its E.164 digits. */
export function canonicalThreepid({ medium, address }: Threepid): Threepid {
  if (medium === "email") return { medium, address: canonicalEmail(address) };
  if (!/^\+?\d{1,20}$/.test(address))
    throw invalidParam("Give a phone number as digits, with its country code");
  return { medium, address: address.replace("+", "") };
}

export function canonicalEmail(typed: string): string {
  const address = foldAddress(typed);
  if (byteLength(address) > 254 || !EMAIL.test(address)) throw invalidParam("That is not an email address");
  return address;
}

/** Reads a number as it would be dialled from `country`, and gives its E.164 digits. */
export async function canonicalPhone(typed: string, country: string): Promise<string> {
  const { isSupportedCountry, parsePhoneNumberFromString } = await import("libphonenumber-js/min");
  const from = country.toUpperCase();
  const parsed = parsePhoneNumberFromString(typed, isSupportedCountry(from) ? from : undefined);
  if (!parsed?.isPossible()) throw invalidParam("That is not a phone number: give it with its country code");
  return parsed.number.slice(1);
}
