import { type Federation, vouchFor } from "@insula/federation";
import { endpoint, queryCount } from "@insula/http";
import { JsonNumber, jsonMap, ServerName } from "@insula/protocol";
import { Semaphore } from "@insula/runtime";
import { z } from "zod";

const MAX_SERVERS = 100;
const MAX_KEYS = 64;
const SERVERS_AT_ONCE = 20;

const route = { under: ["/_matrix/key/v2"], auth: "none", rateLimit: "lookup" } as const;

const Criteria = jsonMap(z.string(), z.object({ minimum_valid_until_ts: JsonNumber.optional() })).refine(
  ({ size }) => size <= MAX_KEYS,
  `name at most ${MAX_KEYS} keys of a server`,
);

interface Question {
  readonly server: ServerName;
  readonly keyIds: readonly string[];
  /** For each key, how long it should last. */
  readonly times: readonly (number | undefined)[];
}

async function answer(federation: Federation, questions: readonly Question[]): Promise<object> {
  const now = federation.tenant.clock.now();
  const turns = new Semaphore(SERVERS_AT_ONCE, MAX_SERVERS);
  const documents = await Promise.all(
    questions.map(({ server, keyIds, times }) => {
      const validAt =
        times.length === 0 ? now : times.map((time) => time ?? now).reduce((a, b) => Math.max(a, b));
      return turns.run(() => vouchFor(federation, server, { keyIds, validAt }));
    }),
  );
  return { server_keys: documents.flat() };
}

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixkeyv2queryservername */
const queryOne = endpoint({
  ...route,
  method: "GET",
  // Older servers name a key.
  path: "/query/:server{/:keyId}",
  params: z.object({ server: ServerName, keyId: z.string().optional() }),
  query: z.object({ minimum_valid_until_ts: queryCount(Number.MAX_SAFE_INTEGER).optional() }),
  handle(call) {
    const { server, keyId } = call.params;
    const keyIds = keyId === undefined ? [] : [keyId];
    return answer(call, [{ server, keyIds, times: [call.query.minimum_valid_until_ts] }]);
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#post_matrixkeyv2query */
const queryMany = endpoint({
  ...route,
  method: "POST",
  path: "/query",
  body: z.object({
    server_keys: jsonMap(ServerName, Criteria).refine(
      ({ size }) => size <= MAX_SERVERS,
      `name at most ${MAX_SERVERS} servers at once`,
    ),
  }),
  handle(call) {
    const questions = Array.from(call.body.server_keys, ([server, keys]) => ({
      server,
      keyIds: [...keys.keys()],
      times: Array.from(keys.values(), (criteria) => criteria.minimum_valid_until_ts),
    }));
    return answer(call, questions);
  },
});

export const notaryEndpoints = [queryOne, queryMany];
