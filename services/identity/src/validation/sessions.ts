import { findValidation, type Threepid, type ValidationKey } from "@insula/accounts/threepids";
import { MatrixError } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

export const SessionId = z.object({ sid: z.string(), client_secret: z.string() });
type SessionId = z.output<typeof SessionId>;

interface Session extends Threepid {
  readonly key: ValidationKey;
  readonly nextLink: string | null;
  readonly validatedAt: number | null;
}

export async function requireSession(
  tenant: Tenant,
  { sid, client_secret: clientSecret }: SessionId,
): Promise<Session> {
  const key = { sid, clientSecret };
  const session = await findValidation(tenant, key, "identity");
  if (session === undefined) {
    throw new MatrixError(404, "M_NO_VALID_SESSION", "No session has that sid and client secret");
  }
  if (session.expiresAt <= tenant.clock.now()) {
    throw new MatrixError(400, "M_SESSION_EXPIRED", "That link or code has expired: ask for another");
  }
  return { ...session, key };
}

export async function requireValidated(tenant: Tenant, id: SessionId): Promise<Session> {
  const session = await requireSession(tenant, id);
  if (session.validatedAt !== null) return session;
  throw new MatrixError(400, "M_SESSION_NOT_VALIDATED", "The address has not been confirmed yet");
}
