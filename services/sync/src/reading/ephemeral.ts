import type { JsonObject, RoomId } from "@insula/protocol";
import { inSlices } from "@insula/rooms/batches";
import {
  PRIVATE_RECEIPT_CHANGE,
  readReceipts,
  type Receipt,
  RECEIPT_CHANGE,
  receiptEvent,
} from "@insula/rooms/receipts";
import { followTyping, readTyping } from "@insula/rooms/typing";
import { localCache } from "@insula/tenants";
import type { Standing } from "./standings.ts";
import { isNewToClient, type Window } from "./window.ts";

export type EphemeralEvent = { readonly type: string; readonly content: JsonObject };

export interface Ephemeral {
  readonly rooms: Map<RoomId, EphemeralEvent[]>;
  /** The token's next `typing` mark. */
  readonly typing: string;
}

/** Keyed by a room's first and last receipt in a window, so everyone who was waiting shares one read. */
const publicReceipts = localCache<readonly Receipt[]>({ share: 0.01, sizeOf: ({ length }) => 300 * length });

/** Typing and receipts in the viewer's joined rooms. `told` is the token's `typing` mark. */
export async function readEphemeral(window: Window, told: string | undefined): Promise<Ephemeral> {
  const { tenant, joined, ignored, standings } = window;
  const typing = readTyping(await followTyping(tenant), { told, joined, ignored });
  const rooms = new Map<RoomId, EphemeralEvent[]>();
  for (const [roomId, userIds] of typing.rooms) {
    rooms.set(roomId, [{ type: "m.typing", content: { user_ids: userIds } }]);
  }
  const receipts = await inSlices(
    standings.filter(({ membership }) => membership === "join"),
    (slice) => receiptsIn(window, slice),
  );
  for (const [roomId, all] of receipts) {
    const shown = all.filter(({ userId }) => !ignored.has(userId));
    if (shown.length > 0) rooms.set(roomId, [...(rooms.get(roomId) ?? []), receiptEvent(shown)]);
  }
  return { rooms, typing: typing.told };
}

export async function receiptsIn(
  window: Window,
  standings: readonly Standing[],
): Promise<[RoomId, readonly Receipt[]][]> {
  const { tenant, viewer, since, upTo, known } = window;
  const withPrivate = new Set(
    known?.own.flatMap(({ kind, roomId }) => (kind === PRIVATE_RECEIPT_CHANGE ? roomId : [])),
  );
  const whole: RoomId[] = [];
  const personal: RoomId[] = [];
  const shared = new Map<string, RoomId>();
  for (const standing of standings) {
    const { roomId } = standing;
    const changes = known?.byRoom.get(roomId)?.filter(({ kind }) => kind === RECEIPT_CHANGE) ?? [];
    if (isNewToClient(standing, window)) whole.push(roomId);
    else if (known === undefined || withPrivate.has(roomId)) personal.push(roomId);
    else if (changes.length > 0) shared.set(`${changes[0]?.position}-${changes.at(-1)?.position}`, roomId);
  }

  const byKey = await publicReceipts(tenant).getMany(shared.keys(), async (keys) => {
    const missing = [...shared].filter(([key]) => keys.includes(key));
    const found = await readReceipts(tenant, undefined, {
      roomIds: missing.map(([, roomId]) => roomId),
      since,
      upTo,
    });
    return new Map(missing.map(([key, roomId]) => [key, found.get(roomId) ?? []]));
  });
  return [
    ...Array.from(shared, ([key, roomId]): [RoomId, readonly Receipt[]] => [roomId, byKey.get(key) ?? []]),
    ...(await readReceipts(tenant, viewer.userId, { roomIds: whole, upTo })),
    ...(await readReceipts(tenant, viewer.userId, { roomIds: personal, since, upTo })),
  ];
}
