import { forbidden, isValidNewLocalpart } from "@insula/protocol";
import { z } from "zod";
import type { Claims } from "./openid-connect.ts";
import type { Provider } from "./providers.ts";

const MAX_CLAIM_LENGTH = 200;

export function requireClaims({ name, required_claims: required }: Provider, claims: Claims): void {
  if (Object.entries(required).every(([claim, value]) => [claims.get(claim)].flat().includes(value))) return;
  throw forbidden(`Your account at ${name} is not allowed to use this server`);
}

/** A claim that is missing or of no use is left out. */
export function mapClaims(
  { claims: names }: Provider,
  claims: Claims,
): { claimedName?: string; displayName?: string; email?: string } {
  const name = textOf(claims.get(names.localpart));
  const email = names.email && claims.get("email_verified") === true ? claims.get(names.email) : undefined;
  return {
    claimedName: name && toLocalpart(name.replace(/(?<=.)@.*/s, "")),
    displayName: textOf(claims.get(names.display_name)),
    email: z.email().max(254).safeParse(email).data,
  };
}

function textOf(claim: unknown): string | undefined {
  const text = typeof claim === "string" || typeof claim === "number" ? String(claim).trim() : "";
  return text === "" || text.length > MAX_CLAIM_LENGTH ? undefined : text.toWellFormed();
}

/** https://spec.matrix.org/v1.19/appendices/#mapping-from-other-character-sets */
function toLocalpart(name: string): string {
  return Array.from(Buffer.from(name), (byte) => {
    const character = String.fromCharCode(byte).toLowerCase();
    return character !== "=" && isValidNewLocalpart(character)
      ? character
      : `=${byte.toString(16).padStart(2, "0")}`;
  }).join("");
}
