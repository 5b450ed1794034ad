import { type Federation, MAX_EDUS, MAX_PDUS, RawEvents, receivePdus } from "@insula/federation";
import { endpoint, FEDERATION_V1, Reply } from "@insula/http";
import {
  boundedString,
  type Json,
  JsonObjectSchema,
  MatrixError,
  MAX_SIGNED_DEPTH,
  parseJson,
  type ServerName,
  stringifyJson,
} from "@insula/protocol";
import { OverloadedError, UnavailableError } from "@insula/runtime";
import { sql } from "@insula/store";
import { z } from "zod";
import { EDU_HANDLERS } from "./edu-handlers.ts";

const MAX_BODY_BYTES = 16 * 1024 * 1024;
const REMEMBERED_FOR_MS = 24 * 60 * 60_000;

const Edu = z.object({ edu_type: z.string(), content: JsonObjectSchema });

function atMost(limit: number): z.ZodType<Json[]> {
  return RawEvents.refine(({ length }) => length <= limit, `a transaction may hold at most ${limit}`).default(
    [],
  );
}

/** https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv1sendtxnid */
const send = endpoint({
  method: "PUT",
  path: "/send/:txnId",
  under: FEDERATION_V1,
  auth: "server",
  maxBodyBytes: MAX_BODY_BYTES,
  maxBodyDepth: MAX_SIGNED_DEPTH,
  params: z.object({ txnId: boundedString(255) }),
  body: z.object({ pdus: atMost(MAX_PDUS), edus: atMost(MAX_EDUS) }),
  async handle(call) {
    const { tenant, origin, params, body } = call;
    const earlier = await tenant.db.first(sql<{ reply: string }>`
      SELECT reply FROM inbound_transactions
      WHERE tenant_id = $tenant AND origin = ${origin} AND txn_id = ${params.txnId}`);
    if (earlier !== undefined) return Reply.jsonText(earlier.reply);

    const results = await receivePdus(call, origin, body.pdus);
    for (const edu of body.edus) await receiveEdu(call, origin, edu);

    const reply = JSON.stringify({
      pdus: Object.fromEntries(Array.from(results, ([id, error]) => [id, { error }])),
    });
    // Of two that ran at once, both give the answer that was stored first.
    const stored = await tenant.db.first(sql<{ reply: string }>`
      INSERT INTO inbound_transactions (tenant_id, origin, txn_id, reply, expires_at)
      VALUES ($tenant, ${origin}, ${params.txnId}, ${reply}, ${tenant.clock.now() + REMEMBERED_FOR_MS})
      ON CONFLICT (tenant_id, origin, txn_id) DO UPDATE SET expires_at = excluded.expires_at
      RETURNING reply`);
    return Reply.jsonText(stored?.reply ?? reply);
  },
});

async function receiveEdu(federation: Federation, origin: ServerName, json: Json): Promise<void> {
  const { logger } = federation.tenant;
  try {
    // The transaction was parsed without the usual limit on nesting.
    const { edu_type: type, content } = Edu.parse(parseJson(stringifyJson(json)));
    await EDU_HANDLERS.get(type)?.(federation, origin, content);
  } catch (err) {
    if (err instanceof UnavailableError || err instanceof OverloadedError) throw err;
    if (err instanceof MatrixError || err instanceof z.ZodError)
      logger.debug({ origin }, "dropped a bad EDU");
    else logger.error({ err, origin }, "could not take in an EDU");
  }
}

export const endpoints = [send];
