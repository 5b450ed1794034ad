import { ignoredUsers, invitePolicyOf } from "@insula/accounts/account-data";
import type { Requester } from "@insula/http";
import type { Tenant } from "@insula/tenants";
import type { Marks, SyncToken } from "../reading/token.ts";
import { openWindow, type Window } from "../reading/window.ts";
import type { Connection } from "./connections/connection.ts";
import { type RoomOrder, roomOrderOf } from "./lists/room-order.ts";
import type { SlidingRequest } from "./request.ts";

/** What stays the same for all of one request. */
export interface Call {
  readonly tenant: Tenant;
  readonly viewer: Requester;
  readonly request: SlidingRequest;
  readonly connection: Connection;
  /** The position in the request's `pos`. Events after it are live. */
  readonly liveAfter: number | undefined;
}

/** One attempt at a reply. */
export interface Reading extends Call {
  readonly order: RoomOrder;
  /** For what the client keeps up with. */
  readonly window: Window;
  /** For all else. It has no start and no standings, so readers assume nothing of what the client has. */
  readonly afresh: Window;
  readonly marks: Marks | undefined;
}

export async function beginReading(call: Call, since: SyncToken | undefined): Promise<Reading> {
  const { tenant, viewer } = call;
  const [order, ignored, invitePolicy] = await Promise.all([
    roomOrderOf(tenant, viewer.userId),
    ignoredUsers(tenant, viewer.userId),
    invitePolicyOf(tenant, viewer.userId),
  ]);
  const { position: upTo, joined } = order;
  const afresh: Window = {
    tenant,
    viewer,
    since: undefined,
    upTo,
    known: undefined,
    standings: [],
    joined,
    ignored,
    invitePolicy,
  };
  const window = since === undefined ? afresh : await openWindow(tenant, viewer, since.position, { upTo });
  return { ...call, order, window, afresh, marks: since?.marks };
}
