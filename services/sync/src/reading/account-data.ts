import { ACCOUNT_DATA_CHANGE, type AccountData, readAccountData } from "@insula/accounts/account-data";
import { isNewToClient, type Window } from "./window.ts";

/** What changed, and everything for the rooms that are new to the client. */
export async function readAccountDataChanges(window: Window): Promise<AccountData> {
  const { tenant, viewer, since, upTo, known, standings } = window;
  const data: AccountData =
    known?.own.some(({ kind }) => kind === ACCOUNT_DATA_CHANGE) === false
      ? { global: [], rooms: new Map() }
      : await readAccountData(tenant, viewer.userId, { since, upTo });
  if (since === undefined) return data;

  // A client may tag a room before it joins, and is not told of that while it has no such room.
  const roomIds = standings.filter((standing) => isNewToClient(standing, window)).map(({ roomId }) => roomId);
  if (roomIds.length === 0) return data;
  // It may also hold entries from an earlier stay, which have since been deleted.
  const range = { upTo, roomIds, global: false, deletions: true };
  const { rooms } = await readAccountData(tenant, viewer.userId, range);
  return { global: data.global, rooms: new Map([...data.rooms, ...rooms]) };
}
