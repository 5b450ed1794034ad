// A join does not wait for a server whose keys cannot be had. What it signed is added to the state if they come later.
import {
  type Federation,
  fetchStateAtJoin,
  hasAnyArrived,
  isResident,
  MissingKey,
  MissingKeys,
  type RoomSource,
} from "@insula/federation";
import { EventId, MatrixError, type RoomEvent, ServerName } from "@insula/protocol";
import { findEvent, findRoom, writeRoom } from "@insula/rooms";
import { reopenJoin } from "@insula/rooms/partial-state";
import { backOffMs } from "@insula/runtime";
import { DuplicateError } from "@insula/store";
import { handleJob, type JobHandler, jobKind, scheduleJob } from "@insula/tenants";
import { z } from "zod";

/** Together they last about four hours. */
const MAX_ATTEMPTS = 15;
const WAITS = { firstMs: 1000, maxMs: 60 * 60_000 };

/** Keyed by the join. Only the server that gave its state is asked again, so no other gains a say in it. */
const mendStateJob = jobKind(
  "mend-room-state",
  z.object({ through: ServerName, keys: z.array(MissingKey), attempts: z.int() }),
);

/** For a join whose state has been taken from `source`. */
export async function mendLater({ tenant, server, missingKeys }: RoomSource, joinId: EventId): Promise<void> {
  const keys = missingKeys?.list() ?? [];
  if (keys.length === 0) return;
  const at = tenant.clock.now() + backOffMs(0, WAITS);
  await scheduleJob(tenant, mendStateJob, {
    key: joinId,
    payload: { through: server, keys, attempts: 0 },
    at,
  });
}

export function mendStateHandler(egress: Federation["egress"]): JobHandler {
  return handleJob(mendStateJob, async ({ tenant, key, payload, signal }) => {
    const join = await findEvent(tenant, EventId.parse(key));
    const room = join && (await findRoom(tenant, join.roomId));
    if (join === undefined || room === undefined || !(await isResident(tenant, room))) return undefined;

    const source = { tenant, egress, server: payload.through, room, missingKeys: new MissingKeys() };
    const isMended =
      !room.isPartial && (await hasAnyArrived(source, payload.keys)) && (await mend(source, join));
    signal.throwIfAborted();
    const keys = isMended ? source.missingKeys.list() : payload.keys;
    const attempts = payload.attempts + 1;
    if (keys.length === 0) return undefined;
    if (attempts < MAX_ATTEMPTS) {
      return { payload: { ...payload, keys, attempts }, at: tenant.clock.now() + backOffMs(attempts, WAITS) };
    }
    const servers = [...new Set(keys.map(({ serverName }) => serverName))];
    tenant.logger.warn({ roomId: room.roomId, servers }, "gave up on state whose signers' keys were missing");
    return undefined;
  });
}

async function mend(source: RoomSource, join: RoomEvent): Promise<boolean> {
  const { tenant, server } = source;
  try {
    const ids = await fetchStateAtJoin(source, join);
    await writeRoom(tenant, join.roomId, (draft) => reopenJoin(draft, join.eventId, ids, server));
    return true;
  } catch (error) {
    if (!(error instanceof MatrixError || error instanceof DuplicateError)) throw error;
    tenant.logger.info({ roomId: join.roomId, cause: error.message }, "could not mend a room's state");
    return false;
  }
}
