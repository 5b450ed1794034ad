// MSC3959
import { ACCOUNT_DATA_CHANGE, type AccountData, readAccountData } from "@insula/accounts/account-data";
import type { JsonObject } from "@insula/protocol";
import type { Selected } from "../lists/selection.ts";
import { advanceRooms, type ExtensionReading, idsOf, type Part, roomsIn, windowFor } from "./extension.ts";

export async function accountData(reading: ExtensionReading): Promise<Part | undefined> {
  const { tenant, viewer, request } = reading;
  const { since, upTo } = reading.window;
  const covered = roomsIn(reading, request.extensions.account_data);
  const { unsent, live, behind, behindSince } = advanceRooms(reading, "accountData", covered, [
    ACCOUNT_DATA_CHANGE,
  ]);
  const window = await windowFor(reading, "account_data");
  if (window === undefined) return undefined;

  // On a new connection, one query gives both global data and the rooms'.
  const isFirst = window.since === undefined;
  async function read(rooms: readonly Selected[], after?: number, global = false): Promise<AccountData> {
    if (rooms.length === 0 && !global) return { global: [], rooms: new Map() };
    const deletions = !isFirst || after !== undefined;
    const range = { since: after, upTo, roomIds: idsOf(rooms), global, deletions };
    return readAccountData(tenant, viewer.userId, range);
  }
  const mayHaveGlobal =
    window.known?.own.some(({ kind, roomId }) => kind === ACCOUNT_DATA_CHANGE && roomId === undefined) ??
    true;
  const parts = await Promise.all([
    read(isFirst ? unsent : [], window.since, mayHaveGlobal),
    read(isFirst ? [] : unsent),
    read(live, since),
    read(behind, behindSince),
  ]);
  const { global } = parts[0];
  const rooms = parts.flatMap((part) => [...part.rooms]);
  return {
    content: {
      global: eventsOf(global),
      rooms: Object.fromEntries(rooms.map(([roomId, events]) => [roomId, eventsOf(events)])),
    },
    hasNews: global.length + rooms.length > 0,
  };
}

function eventsOf(events: AccountData["global"]): JsonObject[] {
  return events.map(({ type, content }) => ({ type, content }));
}
