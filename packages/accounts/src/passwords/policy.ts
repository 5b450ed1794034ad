import { byteLength, invalidParam, MatrixError } from "@insula/protocol";
import type { TenantSettings } from "@insula/tenants";

export const MAX_PASSWORD_BYTES = 1024;

const CLASSES = [
  ["require_digit", /\p{Nd}/u, "a digit"],
  ["require_lowercase", /\p{Ll}/u, "a small letter"],
  ["require_uppercase", /\p{Lu}/u, "a capital letter"],
  ["require_symbol", /[^\p{L}\p{N}]/u, "a symbol"],
] as const;

export function checkPasswordPolicy(policy: TenantSettings["password_policy"], password: string): void {
  if (byteLength(password) > MAX_PASSWORD_BYTES) {
    throw invalidParam(`A password may hold at most ${MAX_PASSWORD_BYTES} bytes`);
  }
  const least = policy.minimum_length;
  const missing = [
    ...(Array.from(password).length < least ? [`at least ${least} character${least === 1 ? "" : "s"}`] : []),
    ...CLASSES.filter(([rule, pattern]) => policy[rule] && !pattern.test(password)).map(([, , name]) => name),
  ];
  if (missing.length > 0) {
    throw new MatrixError(400, "M_WEAK_PASSWORD", `The password needs ${missing.join(", ")}`);
  }
}
