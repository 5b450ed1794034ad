import { DEVICE_LIST_CHANGE } from "@insula/accounts";
import { type Queued, queueEdus } from "@insula/federation";
import { isUserId, type UserId } from "@insula/protocol";
import { isMembershipChange } from "@insula/rooms";
import { PRESENCE_CHANGE } from "@insula/rooms/presence";
import type { LoggedChange } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { inBoth, inEither, newcomersIn, serversAround, serversAroundSince } from "./audiences.ts";
import { deviceListEdus } from "./device-lists.ts";
import { overlookedIn, wholePositions } from "./partial-rooms.ts";
import { presenceEdus } from "./presence.ts";

/** Our users' devices and presence, for the servers that share a room with them or have just come to. */
export async function queueUserNews(tenant: Tenant, changes: readonly LoggedChange[]): Promise<Queued> {
  const devices = new Map<UserId, Map<string | undefined, number>>();
  const present = new Set<UserId>();
  for (const { kind, userId, key, position } of changes) {
    if (kind !== DEVICE_LIST_CHANGE && kind !== PRESENCE_CHANGE) continue;
    if (!isUserId(userId) || !tenant.owns(userId)) continue;
    if (kind === PRESENCE_CHANGE) present.add(userId);
    else
      devices.set(userId, (devices.get(userId) ?? new Map<string | undefined, number>()).set(key, position));
  }
  const around = await serversAround(tenant, [...new Set([...devices.keys(), ...present])]);
  const wholeAt = await wholePositions(tenant, changes);
  const overlooked = await overlookedIn(
    tenant,
    changes.filter((change) => change.position === wholeAt(change)),
  );
  const met = await newcomersIn(tenant, changes);
  const newcomers = inEither(met, overlooked);
  // A device with no keys is not worth telling each server that arrives, nor every server of a large room.
  const joinedAt = new Map<UserId, number>();
  for (const change of changes.filter(isMembershipChange)) {
    const { userId, position } = change;
    if (isUserId(userId) && met.has(userId) && position > wholeAt(change)) joinedAt.set(userId, position);
  }
  const metByJoining = inBoth(met, await serversAroundSince(tenant, joinedAt));

  const lists = await deviceListEdus(tenant, devices, around, {
    withKeys: newcomers,
    withoutKeys: inEither(metByJoining, overlooked),
  });
  const presence = await presenceEdus(tenant, present, around, newcomers);
  const { statements, destinations } = queueEdus(tenant, [...lists.edus, ...presence]);
  return { statements: [...lists.statements, ...statements], destinations };
}
