// https://spec.matrix.org/v1.19/application-service-api/#pushing-ephemeral-data
import { hash } from "node:crypto";
import type { ServiceContext } from "@insula/http";
import { isUserId, type RoomId, stringifyJson } from "@insula/protocol";
import { PRESENCE_CHANGE } from "@insula/rooms/presence";
import { PRIVATE_RECEIPT_CHANGE, type Receipt, RECEIPT_CHANGE, receiptEvent } from "@insula/rooms/receipts";
import { typingTopic } from "@insula/rooms/typing";
import { background, randomString } from "@insula/runtime";
import { type LoggedChange, sql } from "@insula/store";
import { type ApplicationService, type Tenant, unlessUnavailable } from "@insula/tenants";
import { presentInterest, userInterest } from "./interest.ts";
import type { Page } from "./page.ts";
import { type Addressed, queueEntries, withDelivery } from "./queue.ts";
import { listeningServices } from "./requests.ts";

/** A timer may fire a little before its time, and another replica's clock may be a little behind. */
const SLACK_MS = 250;

const wantsEphemeral = (service: ApplicationService): boolean => service.wantsEphemeral;

export function isReceipt({ kind }: LoggedChange): boolean {
  return kind === RECEIPT_CHANGE || kind === PRIVATE_RECEIPT_CHANGE;
}

/** A receipt that has moved again since is left to the page that says so. */
export async function receiptEntries({ tenant, services, changes, concerns }: Page): Promise<Addressed[]> {
  const moved = changes.filter(isReceipt);
  if (moved.length === 0 || !services.some(wantsEphemeral)) return [];
  const receipts = await tenant.db.rows(sql<Receipt & { roomId: RoomId; position: number }>`
    SELECT room_id AS "roomId", moved.position, user_id AS "userId", type, event_id AS "eventId", ts,
      nullif(thread_id, '') AS "threadId"
    FROM unnest(${moved.map(({ roomId }) => roomId)}::text[], ${moved.map(({ position }) => position)}::bigint[])
      AS moved (room_id, position)
    JOIN rooms r USING (room_id)
    JOIN receipts e ON e.tenant_id = $tenant AND e.room_nid = r.nid AND e.position = moved.position
    WHERE r.tenant_id = $tenant`);
  return receipts.flatMap(({ roomId, position, ...receipt }) => {
    // Another server chooses these ids, and once escaped they might not fit in an index.
    const key = hash(
      "sha256",
      JSON.stringify([roomId, receipt.userId, receipt.type, receipt.threadId]),
      "base64",
    );
    const json = stringifyJson({ ...receiptEvent([receipt]), room_id: roomId });
    return services
      .filter((service) => service.wantsEphemeral && concerns(service, roomId, position))
      .filter((service) => receipt.type === "m.read" || service.covers(receipt.userId))
      .map((service) => ({ service, position, kind: "receipt", key, json }));
  });
}

export async function presenceEntries(page: Page): Promise<Addressed[]> {
  const services = page.services.filter(wantsEphemeral);
  if (services.length === 0) return [];
  const latest = new Map(
    page.changes.flatMap(({ kind, userId, position }) =>
      kind === PRESENCE_CHANGE && isUserId(userId) ? [[userId, position] as const] : [],
    ),
  );
  const concerns = await userInterest(page, [...latest.keys()]);
  return [...latest].flatMap(([userId, position]) =>
    services
      .filter((service) => concerns(service, userId))
      .map((service) => ({ service, position, kind: "presence", key: userId })),
  );
}

/** Typing is not in the change log, so it is relayed from the bus, and lost with it. */
export async function relayTyping({ platform, tenants }: ServiceContext): Promise<void> {
  const { bus, clock, lifecycle, logger } = platform;

  function relay(scope: string, roomId: RoomId, until: number): void {
    if (lifecycle.signal.aborted) return;
    const work = async (): Promise<void> => {
      const isWanted = await queueTyping(await tenants.byId(Number(scope)), roomId);
      // Nothing announces the end of a notice that is not renewed.
      if (isWanted && until > 0) setTimeout(relay, until - clock.now() + SLACK_MS, scope, roomId, 0).unref();
    };
    background(logger, "relay typing to application services", unlessUnavailable(work()));
  }

  const unsubscribe = await bus.subscribe(
    "*",
    typingTopic,
    ({ roomId, until }, scope) => relay(scope, roomId, until > clock.now() ? until : 0),
    { queue: "application-services" },
  );
  lifecycle.onStop("typing for application services", unsubscribe);
}

async function queueTyping(tenant: Tenant, roomId: RoomId): Promise<boolean> {
  const services = listeningServices(tenant);
  if (!services.some(wantsEphemeral)) return false;
  const concerns = await presentInterest({ tenant, services }, [roomId]);
  // Its position may be that of the entry before, which is being sent. The random text tells the two apart.
  const entry = {
    position: tenant.feed.position,
    kind: "typing",
    key: roomId,
    json: randomString(8),
  } as const;
  const entries = services
    .filter((service) => service.wantsEphemeral && concerns(service, roomId))
    .map((service) => ({ ...entry, service }));
  const work = withDelivery(tenant, queueEntries(tenant, entries));
  if (work === undefined) return false;
  await tenant.db.run(...work.statements);
  work.announce();
  return true;
}
