// https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3pushersset
import type { Requester } from "@insula/http";
import { forbidden, type JsonObject, MatrixError, stringifyJson, type UserId } from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import { ConflictError, guard, positionOf, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { parseContent } from "../account-data/storage.ts";
import { canonicalEmail } from "../threepids/addresses.ts";
import { unsupportedMedium } from "../threepids/delivery.ts";
import { findThreepidOwner } from "../threepids/threepids.ts";

/** The pusher whose id is `key`, of `userId`, was created or set again. */
export const PUSHER_CHANGE = "pusher";

const MAX_PUSHERS = 100;

interface PusherName {
  readonly app_id: string;
  readonly pushkey: string;
}

/** As its owner described it. */
type Description = JsonObject & PusherName & { readonly kind: "http" | "email" };

export interface Pusher {
  readonly id: string;
  readonly userId: UserId;
  readonly description: JsonObject;
  /** An email pusher has one, and no other does. */
  readonly address: string | null;
  /** It is for the events after this position. */
  readonly since: number;
  readonly setAt: number;
  /** The unread count that its gateway was last given. */
  readonly badge: number;
  /** Failures of its gateway, or digests, in a row. Each puts `waitUntil` further off. */
  readonly streak: number;
  readonly waitUntil: number;
}

export function pusherIdOf(userId: UserId, { app_id, pushkey }: PusherName): string {
  return hashToken(JSON.stringify([userId, app_id, pushkey])).toString("base64url", 0, 18);
}

/** An HTTP pusher lasts as long as the device that set it, and an email pusher as long as its address. */
export async function setPusher(
  tenant: Tenant,
  { userId, deviceId }: Requester,
  description: Description,
  { append }: { readonly append: boolean },
): Promise<void> {
  const id = pusherIdOf(userId, description);
  const { kind, app_id: appId, pushkey } = description;
  const address = kind === "email" ? await ownAddress(tenant, userId, pushkey) : undefined;
  const own = sql`tenant_id = $tenant AND user_id = ${userId}`;
  const anchor =
    address === undefined
      ? sql`SELECT device_id, NULL AS medium, NULL AS address FROM devices WHERE ${own} AND device_id = ${deviceId}`
      : sql`SELECT NULL AS device_id, medium, address FROM threepids WHERE ${own} AND medium = 'email' AND address = ${address}`;
  const change = { kind: PUSHER_CHANGE, userId, key: id };
  const store = sql`
    INSERT INTO pushers (tenant_id, pusher_id, user_id, app_id, pushkey, since, set_at, json, device_id, medium, address)
    SELECT $tenant, ${id}, ${userId}, ${appId}, ${pushkey}, ${positionOf(change)}, ${tenant.clock.now()},
      ${stringifyJson(description)}, anchor.*
    FROM (${anchor} FOR KEY SHARE) anchor
    WHERE (SELECT count(*) FROM pushers WHERE ${own} AND pusher_id <> ${id}) < ${MAX_PUSHERS}
    ON CONFLICT (tenant_id, pusher_id) DO UPDATE
    SET set_at = excluded.set_at, json = excluded.json, device_id = excluded.device_id, medium = excluded.medium,
      address = excluded.address, streak = 0, wait_until = 0
    RETURNING 1`;
  // Anyone may know an email address, so it is no proof of having the device, as a gateway's key is.
  const displace = sql`
    DELETE FROM pushers WHERE tenant_id = $tenant AND app_id = ${appId} AND pushkey = ${pushkey}
      AND user_id <> ${userId} AND address IS NULL`;
  try {
    await tenant.commit({ changes: [change], statements: [guard(store), ...(append ? [] : [displace])] });
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    throw forbidden(`A pusher needs a signed-in device, and a user may have at most ${MAX_PUSHERS}`);
  }
}

async function ownAddress(tenant: Tenant, userId: UserId, typed: string): Promise<string> {
  if (tenant.settings.email === undefined) throw unsupportedMedium("email");
  const address = canonicalEmail(typed);
  if ((await findThreepidOwner(tenant, { medium: "email", address })) === userId) return address;
  throw new MatrixError(400, "M_THREEPID_NOT_FOUND", "Add that email address to your account first");
}

export async function deletePusher(tenant: Tenant, id: string): Promise<void> {
  await tenant.db.run(
    sql`DELETE FROM pushers WHERE tenant_id = $tenant AND pusher_id = ${id}`,
    sql`DELETE FROM pusher_queue WHERE tenant_id = $tenant AND pusher_id = ${id}`,
  );
}

export async function listPushers(tenant: Tenant, userId: UserId): Promise<JsonObject[]> {
  const rows = await tenant.db.rows(sql<{ json: string }>`
    SELECT json FROM pushers WHERE tenant_id = $tenant AND user_id = ${userId} ORDER BY since`);
  return rows.map(({ json }) => parseContent(json));
}

/** Afterwards this process has heard of every write that can have given the pusher work. */
export async function loadPusher(tenant: Tenant, id: string): Promise<Pusher | undefined> {
  const row = await tenant.db.first(sql<Omit<Pusher, "description"> & { json: string; head: number }>`
    SELECT pusher_id AS id, user_id AS "userId", json, address, since, set_at AS "setAt", badge, streak,
      wait_until AS "waitUntil", (SELECT position FROM log_heads WHERE tenant_id = $tenant) AS head
    FROM pushers WHERE tenant_id = $tenant AND pusher_id = ${id}`);
  await tenant.feed.reach(row?.head ?? 0);
  return row && { ...row, description: parseContent(row.json) };
}
