import { type Federation, sharesRoomWithUs, speaksFor } from "@insula/federation";
import {
  boundedString,
  arrayAt,
  type JsonObject,
  JsonNumber,
  type ServerName,
  UserId,
} from "@insula/protocol";
import { MAX_STATUS_BYTES, PresenceState, setRemotePresence } from "@insula/rooms/presence";
import { sql } from "@insula/store";
import { z } from "zod";

const MAX_UPDATES = 1000;

const Update = z.object({
  user_id: UserId,
  presence: PresenceState,
  status_msg: boundedString(MAX_STATUS_BYTES).optional().catch(undefined),
  last_active_ago: JsonNumber.optional().catch(undefined),
  currently_active: z.boolean().optional().catch(undefined),
});

/** Each update stands or falls alone. https://spec.matrix.org/v1.19/server-server-api/#presence */
export async function receivePresence(
  { tenant }: Federation,
  origin: ServerName,
  content: JsonObject,
): Promise<void> {
  if (!tenant.settings.presence.enabled) return;
  const updates = arrayAt(content, "push")
    .slice(0, MAX_UPDATES)
    .flatMap((json) => Update.safeParse(json).data ?? [])
    .filter(({ user_id }) => speaksFor(origin, user_id));
  const latest = new Map(updates.map((update) => [update.user_id, update]));
  // A room's servers introduce their users as soon as they accept our join, which is before we have stored it.
  const wanted = await tenant.db.rows(sql<{ id: UserId }>`
    SELECT id FROM unnest(${[...latest.keys()]}::text[]) id
    WHERE ${sharesRoomWithUs(tenant, sql`id`)}
      OR EXISTS (SELECT FROM pending_joins WHERE tenant_id = $tenant AND expires_at > ${tenant.clock.now()})`);
  for (const { id } of wanted) {
    const update = latest.get(id);
    if (update !== undefined) await setRemotePresence(tenant, id, update);
  }
}
