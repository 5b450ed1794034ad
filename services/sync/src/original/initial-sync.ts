import { readAccountData } from "@insula/accounts/account-data";
import { CLIENT_ORIGINAL, endpoint, queryBoolean, Reply } from "@insula/http";
import { type JsonObject, stringifyJson } from "@insula/protocol";
import { toClientEvents } from "@insula/rooms";
import { inSlices } from "@insula/rooms/batches";
import { noteSync } from "@insula/rooms/presence";
import { readSnapshots, SnapshotLimit } from "@insula/rooms/snapshots";
import { z } from "zod";
import { buildInitialSync } from "../load/initial-syncs.ts";
import { readPending } from "../reading/pending.ts";
import { readPresenceChanges } from "../reading/presence.ts";
import type { Standing } from "../reading/standings.ts";
import { formatToken, tokenAt } from "../reading/token.ts";
import { openWindow, type Window } from "../reading/window.ts";
import { arrayPieces, objectPieces } from "../rendering/json-text.ts";
import { withUserId } from "./presence.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3initialsync */
export const initialSync = endpoint({
  method: "GET",
  path: "/initialSync",
  under: CLIENT_ORIGINAL,
  auth: "user",
  query: z.object({ limit: SnapshotLimit, archived: queryBoolean.default(false) }),
  async handle({ tenant, requester, hangUp, query }) {
    await noteSync(tenant, requester, "online", 0);
    return buildInitialSync({ tenant, requester, hangUp }, ["initialSync", query], async () =>
      readEverything(await openWindow(tenant, requester, undefined), query),
    );
  },
});

async function readEverything(
  window: Window,
  { limit, archived }: { readonly limit: number; readonly archived: boolean },
): Promise<Reply> {
  const { tenant, viewer, upTo, standings } = window;
  const readable = archived ? ["join", "leave", "ban"] : ["join"];
  const snapshots = await inSlices(
    standings.filter(({ membership }) => readable.includes(membership)),
    async (slice) =>
      (await readSnapshots(tenant, viewer, slice, { upTo, limit })).map(({ info, receipts }) => ({
        info: stringifyJson(info),
        receipts: receipts.map(stringifyJson),
      })),
  );
  const invites = await inSlices(
    standings.filter(({ membership }) => membership === "invite"),
    async (slice) => (await readInvites(window, slice)).map(stringifyJson),
  );
  const { global } = await readAccountData(tenant, viewer.userId, { upTo, roomIds: [] });
  const fields = {
    end: JSON.stringify(formatToken(tokenAt(upTo))),
    rooms: arrayPieces([...snapshots.map(({ info }) => info), ...invites]),
    receipts: arrayPieces(snapshots.flatMap(({ receipts }) => receipts)),
    presence: stringifyJson((await readPresenceChanges(window)).map(withUserId)),
    account_data: stringifyJson(global),
  };
  return Reply.jsonPieces(objectPieces(Object.entries(fields)));
}

async function readInvites(window: Window, standings: readonly Standing[]): Promise<JsonObject[]> {
  const { tenant, viewer } = window;
  const invites = await toClientEvents(tenant, await readPending(window, standings), {
    viewer,
    viewOf: () => undefined,
  });
  return invites.map((invite) => ({
    room_id: invite["room_id"],
    membership: "invite",
    inviter: invite["sender"],
    invite,
  }));
}
