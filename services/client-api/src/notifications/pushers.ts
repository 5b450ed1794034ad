import { deletePusher, listPushers, pusherIdOf, setPusher } from "@insula/accounts/pushers";
import { endpoint, validate } from "@insula/http";
import { boundedString, invalidParam, JsonObjectSchema } from "@insula/protocol";
import { z } from "zod";

const NOTIFY_PATH = "/_matrix/push/v1/notify";

const Name = z.object({ app_id: z.string().min(1).max(64), pushkey: boundedString(512).min(1) });

const Details = z.object({
  app_display_name: z.string(),
  device_display_name: z.string(),
  profile_tag: z.string().optional(),
  lang: z.string(),
  data: JsonObjectSchema,
});

const Gateway = z.object({
  data: z.object({
    url: z
      .url({ protocol: /^https?$/, abort: true })
      .refine((url) => new URL(url).pathname === NOTIFY_PATH, `must have the path ${NOTIFY_PATH}`),
    format: z.string().optional(),
  }),
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3pushers */
export const getPushers = endpoint({
  method: "GET",
  path: "/pushers",
  auth: "user",
  handle: async ({ tenant, requester }) => ({ pushers: await listPushers(tenant, requester.userId) }),
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3pushersset */
export const postPusher = endpoint({
  method: "POST",
  path: "/pushers/set",
  auth: "user",
  rateLimit: "user_data",
  evenIf: "suspended",
  maxBodyBytes: 16 * 1024,
  body: z.looseObject({
    ...Name.shape,
    kind: z.enum(["http", "email"]).nullable(),
    append: z.boolean().default(false),
  }),
  async handle({ tenant, requester, body }) {
    const { kind, app_id, pushkey, append } = body;
    if (kind === null) {
      await deletePusher(tenant, pusherIdOf(requester.userId, body));
      return {};
    }
    const details = validate(Details, body, "body");
    if (kind === "http") validate(Gateway, body, "body");
    else if (app_id !== "m.email") throw invalidParam('The "app_id" of an email pusher is "m.email"');
    await setPusher(tenant, requester, { kind, app_id, pushkey, ...details }, { append });
    return {};
  },
});
