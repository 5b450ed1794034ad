import { redeemShortToken } from "@insula/accounts/sessions";
import { isJsonObject, type JsonObject, MatrixError, parseJson, UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

/** What the completed stages have shown, for the endpoint to act on. */
const Proof = z.object({
  /** Whose password was given. */
  userId: UserId.optional(),
  /** A short token, if that was in a browser: a new password or a logout everywhere then withdraws the proof. */
  confirmation: z.string().optional(),
  email: z.string().optional(),
  msisdn: z.string().optional(),
  registrationToken: z.string().optional(),
  termsVersion: z.string().optional(),
});

export type Proof = z.output<typeof Proof>;
export type Flow = readonly string[];

export interface AuthSession {
  readonly id: string;
  readonly binding: string;
  /** Who is signed in, if anyone. */
  readonly userId: UserId | undefined;
  readonly operation: string;
  readonly description: string;
  readonly flows: readonly Flow[];
  readonly completed: readonly string[];
  readonly proof: Proof;
  readonly notes: JsonObject | undefined;
}

interface Row extends Pick<AuthSession, "binding" | "operation" | "description" | "completed"> {
  readonly user_id: UserId | null;
  readonly flows: string;
  readonly proof: string;
  readonly sealed_notes: Buffer | null;
}

/** Long enough for an email to arrive. */
const LIFETIME_MS = 60 * 60_000;
const Flows = z.array(z.array(z.string()));

export async function loadAuthSession(tenant: Tenant, id: string): Promise<AuthSession> {
  const row = await tenant.db.first(sql<Row>`
    SELECT binding, user_id, operation, description, flows, completed, proof, sealed_notes
    FROM interactive_auth_sessions
    WHERE tenant_id = $tenant AND session_id = ${id} AND expires_at > ${tenant.clock.now()}`);
  if (row === undefined) throw unknownSession();
  const { user_id: userId, sealed_notes: sealed, ...plain } = row;
  const notes = sealed && parseJson(tenant.sealer.open(sealed));
  return {
    ...plain,
    id,
    userId: userId ?? undefined,
    flows: Flows.parse(JSON.parse(row.flows)),
    proof: Proof.parse(JSON.parse(row.proof)),
    notes: isJsonObject(notes) ? notes : undefined,
  };
}

export async function insertAuthSession(tenant: Tenant, session: AuthSession): Promise<void> {
  const { id, binding, userId, operation, description, flows, completed, proof } = session;
  await tenant.db.run(sql`
    INSERT INTO interactive_auth_sessions (tenant_id, session_id, binding, user_id, operation, description, flows,
      completed, proof, sealed_notes, expires_at)
    VALUES ($tenant, ${id}, ${binding}, ${userId}, ${operation}, ${description}, ${JSON.stringify(flows)},
      ${completed}, ${JSON.stringify(proof)}, ${sealNotes(tenant, session)}, ${tenant.clock.now() + LIFETIME_MS})`);
}

/** Never undoes the progress of a request that ran at the same time, and never brings a spent session back. */
export async function updateAuthSession(tenant: Tenant, session: AuthSession): Promise<void> {
  const { id, flows, completed, proof } = session;
  await tenant.db.run(sql`
    UPDATE interactive_auth_sessions
    SET flows = ${JSON.stringify(flows)}, completed = ${completed}, proof = ${JSON.stringify(proof)},
      sealed_notes = ${sealNotes(tenant, session)}
    WHERE tenant_id = $tenant AND session_id = ${id} AND cardinality(completed) <= ${completed.length}`);
}

/** Succeeds for one caller only. */
export async function spendAuthSession(tenant: Tenant, { id, proof }: AuthSession): Promise<void> {
  const spent = await tenant.db.first(sql`
    DELETE FROM interactive_auth_sessions WHERE tenant_id = $tenant AND session_id = ${id} RETURNING 1`);
  if (spent === undefined) throw unknownSession();
  if (proof.confirmation === undefined) return;
  if ((await redeemShortToken(tenant, "confirmation", proof.confirmation)) === undefined)
    throw unknownSession();
}

export function withStage(session: AuthSession, type: string, proof: Proof): AuthSession {
  return { ...session, completed: [...session.completed, type], proof: { ...session.proof, ...proof } };
}

/** For each flow that the session is on, the stage that comes next, or undefined if it is complete. */
export function nextStages({ flows, completed }: AuthSession): (string | undefined)[] {
  return flows
    .filter((flow) => completed.every((type, index) => flow[index] === type))
    .map((flow) => flow[completed.length]);
}

function sealNotes(tenant: Tenant, { notes }: AuthSession): Buffer | undefined {
  return notes && tenant.sealer.seal(Buffer.from(JSON.stringify(notes)));
}

function unknownSession(): MatrixError {
  return new MatrixError(
    400,
    "M_UNKNOWN",
    "The authentication session has expired or been used: start again",
  );
}
