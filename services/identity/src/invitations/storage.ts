import { MatrixError, type RoomId, type UserId } from "@insula/protocol";
import { type Queries, sql } from "@insula/store";
import { ensureJobsStatement, jobKind, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { changingBindings, findOwner } from "../bindings/storage.ts";
import { Details } from "./details.ts";

export const LIFETIME_DAYS = 30;
const LIFETIME_MS = LIFETIME_DAYS * 24 * 60 * 60_000;
/** These bound the emails that one address gets, even while nothing else is limited. */
const MAX_FROM_ONE_SENDER = 10;
const MAX_FOR_ONE_ADDRESS = 50;

/** Its key is the invitation's token. */
export const DELIVERY_JOB = jobKind("deliver-invitation", z.null());

export interface Invitation {
  readonly token: string;
  readonly address: string;
  readonly roomId: RoomId;
  readonly sender: UserId;
  readonly details: Details;
  /** The ephemeral one. */
  readonly publicKey: string;
}

interface Stored extends Invitation {
  readonly recipient: UserId | null;
  readonly delivered: boolean;
  /** When it was given its recipient, or else when it was stored. */
  readonly since: number;
}

export function insertInvitation(tenant: Tenant, invitation: Invitation): Promise<void> {
  const { token, address, roomId, sender, details, publicKey } = invitation;
  const now = tenant.clock.now();
  return changingBindings(tenant, async (tx) => {
    const mxid = await findOwner(tx, { medium: "email", address });
    if (mxid !== undefined) {
      throw new MatrixError(400, "M_THREEPID_IN_USE", "That address is bound: invite its user", { mxid });
    }
    const waiting = await tx.rows(sql<{ sender: UserId }>`
      SELECT sender FROM identity_invitations
      WHERE tenant_id = $tenant AND address = ${address} AND NOT delivered AND expires_at > ${now}`);
    const own = waiting.filter((each) => each.sender === sender);
    // A stranger can make up any number of users, and must not use up the places of the tenant's own.
    const alike = waiting.filter((each) => tenant.owns(each.sender) === tenant.owns(sender));
    if (alike.length >= MAX_FOR_ONE_ADDRESS || own.length >= MAX_FROM_ONE_SENDER) {
      const limits = `${MAX_FOR_ONE_ADDRESS}, and ${MAX_FROM_ONE_SENDER} from one person`;
      throw new MatrixError(
        429,
        "M_LIMIT_EXCEEDED",
        `Too many invitations wait for that address (at most ${limits})`,
      );
    }
    await tx.run(sql`
      INSERT INTO identity_invitations (tenant_id, token, address, room_id, sender, details, public_key, expires_at)
      VALUES ($tenant, ${token}, ${address}, ${roomId}, ${sender}, ${JSON.stringify(details)}, ${publicKey},
        ${now + LIFETIME_MS})`);
  });
}

export function deleteInvitation(tenant: Tenant, token: string): Promise<void> {
  return tenant.db.run(sql`DELETE FROM identity_invitations WHERE tenant_id = $tenant AND token = ${token}`);
}

export async function findInvitation(tenant: Tenant, token: string): Promise<Stored | undefined> {
  const row = await tenant.db.first(sql<Omit<Stored, "details"> & { details: string }>`
    SELECT token, address, room_id AS "roomId", sender, details, public_key AS "publicKey", recipient, delivered,
      expires_at - ${LIFETIME_MS} AS since
    FROM identity_invitations WHERE tenant_id = $tenant AND token = ${token} AND expires_at > ${tenant.clock.now()}`);
  return row && { ...row, details: Details.parse(JSON.parse(row.details)) };
}

export async function isEphemeralKeyValid(tenant: Tenant, publicKey: string): Promise<boolean> {
  const row = await tenant.db.first(sql`
    SELECT token FROM identity_invitations
    WHERE tenant_id = $tenant AND public_key = ${publicKey} AND NOT delivered AND expires_at > ${tenant.clock.now()}`);
  return row !== undefined;
}

/** Queues an address's invitations for the user who has proved it, with time to spare. Announce the job after. */
export async function handOver(tenant: Tenant, tx: Queries, address: string, userId: UserId): Promise<void> {
  const now = tenant.clock.now();
  const waiting = await tx.rows(sql<{ token: string }>`
    UPDATE identity_invitations SET recipient = ${userId},
      expires_at = CASE WHEN recipient IS NULL THEN ${now + LIFETIME_MS} ELSE expires_at END
    WHERE tenant_id = $tenant AND address = ${address} AND NOT delivered AND expires_at > ${now} RETURNING token`);
  const tokens = waiting.map(({ token }) => token);
  if (tokens.length > 0) await tx.run(ensureJobsStatement(tenant, DELIVERY_JOB, tokens, null));
}

/** The row stays until it expires, because a client may still open the email's link and ask for a signature. */
export function markDelivered(tenant: Tenant, token: string): Promise<void> {
  return tenant.db.run(sql`
    UPDATE identity_invitations SET delivered = true WHERE tenant_id = $tenant AND token = ${token}`);
}
