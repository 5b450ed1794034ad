// https://spec.matrix.org/v1.19/server-server-api/#presence
import type { OutboundEdu } from "@insula/federation";
import type { UserId } from "@insula/protocol";
import { NOW } from "@insula/rooms";
import { presenceOf } from "@insula/rooms/presence";
import type { Tenant } from "@insula/tenants";
import type { Audiences } from "./audiences.ts";

/** By then the other server takes the user to be offline, and anyone who is not has been announced again. */
const WORTH_SENDING_MS = 30 * 60_000;

export async function presenceEdus(
  tenant: Tenant,
  changed: ReadonlySet<UserId>,
  around: Audiences,
  newcomers: Audiences,
): Promise<OutboundEdu[]> {
  if (!tenant.settings.presence.enabled) return [];
  const audiences = new Map([...newcomers, ...[...around].filter(([userId]) => changed.has(userId))]);
  const events = await presenceOf(tenant, [...audiences.keys()], NOW);
  return events.map(({ sender, content }) => ({
    destinations: audiences.get(sender) ?? [],
    type: "m.presence",
    content: { push: [{ ...content, user_id: sender, last_active_ago: content.last_active_ago ?? 0 }] },
    key: sender,
    expiresAt: tenant.clock.now() + WORTH_SENDING_MS,
  }));
}
