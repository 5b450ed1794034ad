import type { Exchange } from "@insula/http";
import { forbidden, type UserId } from "@insula/protocol";
import { randomString } from "@insula/runtime";
import { ConflictError, guard, sql, type Statement } from "@insula/store";
import { SESSION_CHANGE } from "../changes.ts";
import { MAX_DEVICES, roomForDevice } from "../devices/create.ts";
import { checkNewDeviceId } from "../devices/devices.ts";
import { deviceListChanged } from "../devices/list-changes.ts";
import { admitActiveUser } from "../quotas/activity.ts";
import { requireActive } from "../users/standing.ts";
import { findUser } from "../users/users.ts";
import { userAgentOf } from "./last-seen.ts";
import { issueTokens, type Tokens } from "./tokens.ts";

export interface NewSession {
  readonly userId: UserId;
  /** A device that exists keeps its name and keys, and loses its earlier tokens. The default is a new one. */
  readonly deviceId?: string;
  readonly deviceName?: string;
  readonly refreshable?: boolean;
  /** The OAuth 2.0 client that asks. Only it can refresh the tokens. */
  readonly clientId?: string;
  /** Must still find a row when the session is stored. */
  readonly provided?: Statement;
  /** Stored with the session or not at all. */
  readonly alongside?: Statement;
}

export interface Session extends Tokens {
  readonly userId: UserId;
  readonly deviceId: string;
}

/** Signs in a user who has proved who they are, by whatever means. */
export async function createSession(exchange: Exchange, session: NewSession): Promise<Session> {
  const { tenant, address } = exchange;
  const { userId, deviceId = randomString(10, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"), refreshable = false } = session;
  const user = await findUser(tenant, userId);
  if (user === undefined) throw forbidden("There is no such account");
  requireActive(user);
  await admitActiveUser(tenant, user);
  if (session.deviceId !== undefined) await checkNewDeviceId(tenant, userId, deviceId);

  const owner = { userId, deviceId, clientId: session.clientId ?? null };
  const { tokens, insert } = issueTokens(tenant, owner, { refreshable, unconfirmed: false });
  const hasRoom = roomForDevice(userId, deviceId);
  const listed = deviceListChanged(userId, [deviceId]);
  try {
    await tenant.commit({
      changes: [{ kind: SESSION_CHANGE, userId, key: deviceId }, ...listed.changes],
      statements: [
        guard(sql`
          SELECT FROM users WHERE tenant_id = $tenant AND user_id = ${userId} AND NOT deactivated
            AND EXISTS (${hasRoom}) AND EXISTS (${session.provided ?? sql`SELECT`})`),
        sql`
          INSERT INTO devices
            (tenant_id, user_id, device_id, display_name, last_seen_at, last_seen_address, last_seen_agent)
          VALUES ($tenant, ${userId}, ${deviceId}, ${session.deviceName}, ${tenant.clock.now()}, ${address},
            ${userAgentOf(exchange)})
          ON CONFLICT DO NOTHING`,
        sql`DELETE FROM access_tokens WHERE tenant_id = $tenant AND user_id = ${userId} AND device_id = ${deviceId}`,
        insert,
        ...(session.alongside ? [session.alongside] : []),
        ...listed.statements,
      ],
    });
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    if (await tenant.db.first(hasRoom)) throw forbidden("The account changed while you were signing in");
    throw forbidden(`An account may have at most ${MAX_DEVICES} devices: sign out of one first`);
  }
  return { ...tokens, userId, deviceId };
}
