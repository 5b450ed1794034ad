import { getFilter } from "@insula/accounts/filters";
import { endpoint, queryBoolean, Reply, validate } from "@insula/http";
import { Filter, invalidParam, parseJson, type UserId } from "@insula/protocol";
import { noteSync, PresenceState } from "@insula/rooms/presence";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { longPoll, Timeout } from "../following/long-poll.ts";
import { buildInitialSync } from "../load/initial-syncs.ts";
import { formatToken, reachToken, SyncToken } from "../reading/token.ts";
import { objectPieces } from "../rendering/json-text.ts";
import { readReply, type SyncReply } from "./reply.ts";
import type { SyncOptions } from "./section.ts";

const Query = z.object({
  filter: z.string().optional(),
  since: SyncToken.optional(),
  full_state: queryBoolean.default(false),
  set_presence: PresenceState.default("online"),
  timeout: Timeout,
  use_state_after: queryBoolean.default(false),
  "org.matrix.msc4222.use_state_after": queryBoolean.default(false),
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3sync */
export const sync = endpoint({
  method: "GET",
  path: "/sync",
  auth: "userOrGuest",
  query: Query,
  async handle({ tenant, requester, hangUp, query }) {
    const { since, full_state: fullState } = query;
    const filter = await resolveFilter(tenant, requester.userId, query.filter);
    const options = { filter, fullState, stateKey: stateKeyOf(query) };
    const timeoutMs = since === undefined || fullState ? 0 : query.timeout;
    await reachToken(tenant, since);
    await noteSync(tenant, requester, query.set_presence, timeoutMs);

    if (since === undefined || fullState) {
      return buildInitialSync({ tenant, requester, hangUp }, ["sync", since, options], async () =>
        toReply(await readReply(tenant, requester, since, options)),
      );
    }
    return toReply(
      await longPoll<SyncReply>(
        { tenant, requester, hangUp },
        {
          api: "sync",
          timeoutMs,
          nothing: { next: since, fields: {}, hasNews: false },
          read: (previous) => readReply(tenant, requester, previous.next, options),
        },
      ),
    );
  },
});

function toReply({ next, fields }: SyncReply): Reply {
  const nextBatch = JSON.stringify(formatToken(next));
  return Reply.jsonPieces(objectPieces([["next_batch", nextBatch], ...Object.entries(fields)]));
}

function stateKeyOf(query: z.output<typeof Query>): SyncOptions["stateKey"] {
  if (query.use_state_after) return "state_after";
  return query["org.matrix.msc4222.use_state_after"] ? "org.matrix.msc4222.state_after" : "state";
}

async function resolveFilter(tenant: Tenant, userId: UserId, given: string | undefined): Promise<Filter> {
  if (given === undefined || given === "") return {};
  if (given.startsWith("{")) return validate(Filter, parseJson(given), "query");
  const stored = await getFilter(tenant, userId, given);
  if (stored === undefined) throw invalidParam("You have no filter with that id: upload it again");
  return stored;
}
