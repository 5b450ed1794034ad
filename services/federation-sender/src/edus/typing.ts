// https://spec.matrix.org/v1.19/server-server-api/#typing-notifications
import { announceDelivery, deliveryStatement, queueEdus } from "@insula/federation";
import type { ServiceContext } from "@insula/http";
import type { RoomId, UserId } from "@insula/protocol";
import { followTyping, typingTopic } from "@insula/rooms/typing";
import { background } from "@insula/runtime";
import { type Tenant, unlessUnavailable } from "@insula/tenants";
import { serversIn } from "./audiences.ts";

interface Notice {
  readonly roomId: RoomId;
  readonly userId: UserId;
  readonly until: number;
}

const WORTH_SENDING_MS = 60_000;
/** A timer may fire a little before its time. */
const SLACK_MS = 20;

/** Typing is not in the change log, so it is relayed from the bus, and lost with it. */
export async function relayTyping({ platform, tenants }: ServiceContext): Promise<void> {
  const { bus, clock, lifecycle, logger } = platform;

  function relay(scope: string, work: (tenant: Tenant) => Promise<void>): void {
    if (lifecycle.signal.aborted) return;
    background(logger, "relay typing", unlessUnavailable(tenants.byId(Number(scope)).then(work)));
  }

  function onNotice({ roomId, userId, until }: Notice, scope: string): void {
    relay(scope, async (tenant) => {
      if (!tenant.owns(userId) || !(await tellServers(tenant, roomId, userId))) return;
      // The EDU has no timeout, so the end of a notice that is not renewed must be sent too.
      const lapse = (): void =>
        relay(scope, async (later) => {
          await tellServers(later, roomId, userId, true);
        });
      setTimeout(lapse, until - clock.now() + SLACK_MS).unref();
    });
  }

  lifecycle.onStop("typing relay", await bus.subscribe("*", typingTopic, onNotice, { queue: "federation" }));
}

/**
 * Says whether servers were told that the user is typing. It queues how things stand and then looks again, so two
 * replicas that handle a start and a stop at once end on the right one.
 */
async function tellServers(
  tenant: Tenant,
  roomId: RoomId,
  userId: UserId,
  alreadyTold?: boolean,
): Promise<boolean> {
  const servers = await serversIn(tenant, roomId);
  if (servers.length === 0) return false;
  const typists = await followTyping(tenant);
  for (let told = alreadyTold; ;) {
    const typing = typists.typingIn(roomId).includes(userId);
    if (typing === told) return typing;
    const { statements, destinations } = queueEdus(tenant, [
      {
        destinations: servers,
        type: "m.typing",
        content: { room_id: roomId, user_id: userId, typing },
        key: JSON.stringify([roomId, userId]),
        expiresAt: tenant.clock.now() + WORTH_SENDING_MS,
      },
    ]);
    await tenant.db.run(...statements, deliveryStatement(tenant, destinations));
    announceDelivery(tenant);
    told = typing;
  }
}
