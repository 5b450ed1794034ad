// https://github.com/matrix-org/matrix-spec-proposals/pull/4140
import { CLIENT, CLIENT_V1, type Endpoint, endpoint, limitRate, Reply, unstable } from "@insula/http";
import {
  boundedString,
  type JsonObject,
  JsonObjectSchema,
  MAX_STATE_KEY_BYTES,
  parseJson,
  RoomId,
  stringifyJson,
} from "@insula/protocol";
import { z } from "zod";
import { Action, noLongerScheduled, perform, refusalOf, requireDelayed } from "./actions.ts";
import { contentOf, type DelayedEvent, scheduledBy } from "./records.ts";
import { scheduledEarlier, scheduleEvent } from "./scheduling.ts";

const UNSTABLE = unstable("org.matrix.msc4140");
const Name = boundedString(255);

function describe(delayed: DelayedEvent): JsonObject {
  const scheduledAt = delayed.dueAt - delayed.delayMs;
  return {
    delay_id: delayed.delayId,
    room_id: delayed.roomId,
    type: delayed.type,
    state_key: delayed.stateKey ?? undefined,
    content: contentOf(delayed),
    delay_ms: delayed.delayMs,
    scheduled_at: scheduledAt,
    finalised_ts: delayed.finalisedAt ?? undefined,
    event_id: delayed.eventId ?? undefined,
    error: delayed.error === null ? undefined : parseJson(delayed.error),
    // The names that deployed clients know.
    delay: delayed.delayMs,
    running_since: scheduledAt,
  };
}

const schedule = endpoint({
  method: "PUT",
  under: [...CLIENT, UNSTABLE],
  path: "/rooms/:roomId/delayed_event/:type/:txnId",
  auth: "userOrGuest",
  rateLimit: "delayed_event",
  params: z.object({ roomId: RoomId, type: Name, txnId: Name }),
  body: z.object({
    delay_ms: z.int().positive(),
    state_key: boundedString(MAX_STATE_KEY_BYTES).optional(),
    content: JsonObjectSchema,
  }),
  earlierAnswer: ({ tenant, requester, params }) => scheduledEarlier(tenant.db, requester, params),
  async handle({ tenant, requester, params, body }) {
    const event = { ...params, stateKey: body.state_key, content: body.content };
    return { delay_id: await scheduleEvent(tenant, requester, event, body.delay_ms) };
  },
});

const reading = {
  method: "GET",
  under: [...CLIENT_V1, UNSTABLE],
  auth: "userOrGuest",
  rateLimit: "lookup",
} as const;

const list = endpoint({
  ...reading,
  path: "/delayed_events",
  async handle({ tenant, requester }) {
    const scheduled = await scheduledBy(tenant, requester.userId);
    return Reply.jsonText(stringifyJson({ delayed_events: scheduled.map(describe) }));
  },
});

const inspect = endpoint({
  ...reading,
  path: "/delayed_events/:delayId",
  params: z.object({ delayId: z.string() }),
  async handle({ tenant, requester, params }) {
    return Reply.jsonText(stringifyJson(describe(await requireDelayed(tenant, requester, params.delayId))));
  },
});

/** Deployed clients hand the id to their call's media server, which has no token, so it can keep the heartbeat. */
function act(
  under: readonly string[],
  auth: "userOrGuest" | "optional",
  action: z.output<typeof Action>,
  refusal: typeof refusalOf,
): Endpoint {
  return endpoint({
    method: "POST",
    under,
    path: `/delayed_events/:delayId/${action}`,
    auth,
    evenIf: "suspended",
    params: z.object({ delayId: z.string() }),
    async handle({ tenant, requester, address, params: { delayId } }) {
      const delayed = await requireDelayed(tenant, requester, delayId).catch(async (error: unknown) => {
        await limitRate(tenant, "lookup", requester ?? address);
        throw error;
      });
      // Counted for the sender, since one media server's address speaks for many users.
      await limitRate(tenant, "delayed_event", delayed.sender);
      if (!(await perform(tenant, delayed, action))) throw refusal(delayed, action);
      return {};
    },
  });
}

/** The older deployed form, whose clients know of no finalised events. */
const actByBody = endpoint({
  method: "POST",
  under: [UNSTABLE],
  path: "/delayed_events/:delayId",
  auth: "optional",
  rateLimit: "delayed_event",
  evenIf: "suspended",
  params: z.object({ delayId: z.string() }),
  body: z.object({ action: Action }),
  async handle({ tenant, requester, params, body }) {
    const delayed = await requireDelayed(tenant, requester, params.delayId);
    if (!(await perform(tenant, delayed, body.action))) throw noLongerScheduled();
    return {};
  },
});

export const delayedEventEndpoints = [
  schedule,
  list,
  inspect,
  ...Action.options.flatMap((action) => [
    act(CLIENT_V1, "userOrGuest", action, refusalOf),
    // Deployed clients end their call on any refusal but this.
    act([UNSTABLE], "optional", action, noLongerScheduled),
  ]),
  actByBody,
];
