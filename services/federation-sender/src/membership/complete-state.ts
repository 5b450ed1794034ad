import {
  type Federation,
  fetchStateAtJoin,
  isResident,
  MissingKeys,
  PeerError,
  tryInTurn,
  unlessPeerFails,
} from "@insula/federation";
import { MatrixError, type RoomEvent, RoomId, type ServerName } from "@insula/protocol";
import { findEvent, findRoom, joinedServers, type Room, writeRoom } from "@insula/rooms";
import { completeStateJob, judgeProvisionalEvents, settleJoin } from "@insula/rooms/partial-state";
import { backOffMs } from "@insula/runtime";
import { DuplicateError, readLog } from "@insula/store";
import { handleJob, type JobHandler } from "@insula/tenants";
import { mendLater } from "./mend-state.ts";

const TURNS = { maxServers: 10, withinMs: 5 * 60_000 };
const WAITS = { firstMs: 500, maxMs: 10 * 60_000 };

/** Fetches the members that a join left out. It goes on trying for as long as one of our users is in the room. */
export function completeStateHandler(egress: Federation["egress"]): JobHandler {
  return handleJob(completeStateJob, async ({ tenant, key, payload, signal }) => {
    const { joinId, through, failures, isFetched } = payload;
    // A job can be found before the write that scheduled it has been announced.
    await tenant.feed.reach((await readLog(tenant.db, 0, 0)).head);
    const room = await findRoom(tenant, RoomId.parse(key));
    if (room?.isPartial !== true || !(await isResident(tenant, room))) return undefined;
    if (isFetched)
      return (await writeRoom(tenant, room.roomId, judgeProvisionalEvents)) ? { payload } : undefined;

    const join = await findEvent(tenant, joinId);
    if (join === undefined) return undefined;
    const federation = { tenant, egress };
    const others = [...(await joinedServers(tenant, room))];
    // Each attempt begins further along, so that every server gets its turn.
    const start = (failures * (TURNS.maxServers - 1)) % others.length;
    const servers = [through, ...others.slice(start), ...others.slice(0, start)];
    const fetched = await unlessPeerFails(
      tryInTurn(federation, servers, TURNS, (server) => fetchFrom(federation, server, room, join)),
    );
    signal.throwIfAborted();
    if (fetched) return { payload: { ...payload, isFetched: true } };
    tenant.logger.info({ roomId: room.roomId, failures }, "no server gave a room's members");
    return {
      payload: { ...payload, failures: failures + 1 },
      at: tenant.clock.now() + backOffMs(failures, WAITS),
    };
  });
}

async function fetchFrom(
  federation: Federation,
  server: ServerName,
  room: Room,
  join: RoomEvent,
): Promise<true> {
  try {
    const source = { ...federation, server, room, missingKeys: new MissingKeys() };
    const ids = await fetchStateAtJoin(source, join);
    await writeRoom(federation.tenant, room.roomId, (draft) => settleJoin(draft, join.eventId, ids));
    await mendLater(source, join.eventId);
    return true;
  } catch (error) {
    if (!(error instanceof MatrixError || error instanceof DuplicateError)) throw error;
    throw new PeerError(`${server} gave no usable state: ${error.message}`);
  }
}
