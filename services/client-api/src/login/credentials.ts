// https://spec.matrix.org/v1.19/client-server-api/#identifier-types
import { matchPassword } from "@insula/accounts/passwords";
import { canonicalEmail, canonicalPhone, findThreepidOwner, Medium } from "@insula/accounts/threepids";
import { limitRate } from "@insula/http";
import { isUserId, MatrixError, missingParam, type UserId } from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import type { Statement } from "@insula/store";
import { type Tenant, withCacheOrStandby } from "@insula/tenants";
import { z } from "zod";

export const WRONG_CREDENTIALS = "Wrong user name or password";

const Identifier = z.discriminatedUnion("type", [
  z.object({ type: z.literal("m.id.user"), user: z.string() }),
  z.object({ type: z.literal("m.id.thirdparty"), medium: Medium, address: z.string() }),
  z.object({ type: z.literal("m.id.phone"), country: z.string(), phone: z.string() }),
]);

export const Credentials = z.object({
  password: z.string(),
  identifier: Identifier.optional(),
  user: z.string().optional(),
  medium: Medium.optional(),
  address: z.string().optional(),
});

interface Claim {
  /** The account need not exist. */
  readonly userId: UserId | undefined;
  /** What attempts are counted against, whether or not it names an account. */
  readonly name: string;
}

export async function identifyUser(
  tenant: Tenant,
  { identifier, user, medium, address }: Omit<z.output<typeof Credentials>, "password">,
): Promise<Claim> {
  if (identifier?.type === "m.id.phone") {
    const number = await canonicalPhone(identifier.phone, identifier.country);
    return identifyUser(tenant, { medium: "msisdn", address: number });
  }
  if (identifier !== undefined) return identifyUser(tenant, identifier);
  if (user !== undefined) {
    const typed = user.trim();
    const name = (typed.startsWith("@") ? typed : `@${typed}:${tenant.serverName}`).toLowerCase();
    const userId = name.replace(`:${tenant.serverName.toLowerCase()}`, `:${tenant.serverName}`);
    return { userId: isUserId(userId) ? userId : undefined, name };
  }
  if (medium === undefined || address === undefined) throw missingParam('"identifier" is required');
  const name = medium === "email" ? canonicalEmail(address) : address;
  const userId = await findThreepidOwner(tenant, { medium, address: name });
  return { userId, name: userId ?? name };
}

/** Undefined if the password is wrong. `provided` is for `createSession`. */
export async function checkCredentials(
  tenant: Tenant,
  { userId, name }: Claim,
  password: string,
): Promise<{ userId: UserId; provided: Statement } | undefined> {
  const provided = await matchPassword(tenant, userId, password);
  await limitGuesses(tenant, hashToken(name).toString("base64url"), provided === undefined);
  return userId && provided && { userId, provided };
}

/** Only failures count, but past the limit the right password is refused too, or guessing would go on. */
async function limitGuesses(tenant: Tenant, account: string, failed: boolean): Promise<void> {
  if (tenant.settings.rate_limits === false) return;
  const key = `login-paused:${account}`;
  const waitMs =
    Number((await withCacheOrStandby(tenant, (cache) => cache.get(key))) ?? 0) - tenant.clock.now();
  if (waitMs > 0) {
    throw new MatrixError(
      429,
      "M_LIMIT_EXCEEDED",
      'Too many requests (the "failed_login" limit): try again later',
      {
        retry_after_ms: waitMs,
      },
    );
  }
  try {
    if (failed) await limitRate(tenant, "failed_login", account);
  } catch (error) {
    const pauseMs = error instanceof MatrixError ? Number(error.extra["retry_after_ms"]) : 0;
    if (pauseMs > 0)
      await withCacheOrStandby(tenant, (cache) =>
        cache.set(key, String(tenant.clock.now() + pauseMs), pauseMs),
      );
    throw error;
  }
}
