// https://spec.matrix.org/v1.19/client-server-api/#push-rules-api
import {
  Actions,
  type Adjustment,
  adjustPushRule,
  Conditions,
  deletePushRule,
  getPushRule,
  getPushRules,
  putPushRule,
  RuleKind,
} from "@insula/accounts/push-rules";
import { type Endpoint, endpoint } from "@insula/http";
import { boundedString, notFound } from "@insula/protocol";
import { z } from "zod";

const RULE = "/pushrules/global/:kind/:ruleId";
const params = z.object({ kind: RuleKind, ruleId: boundedString(255) });
/** Clients look for rules of kinds that only some servers have. Here there is no such rule. */
const lookup = params.extend({
  kind: z.string().transform((kind) => {
    const known = RuleKind.safeParse(kind);
    if (!known.success) throw notFound("There are no push rules of that kind");
    return known.data;
  }),
});
const editing = {
  auth: "userOrGuest",
  rateLimit: "user_data",
  evenIf: "suspended",
  maxBodyBytes: 16 * 1024,
  params,
} as const;

const getRuleSets = endpoint({
  method: "GET",
  path: "/pushrules",
  auth: "userOrGuest",
  handle: async ({ tenant, requester }) => ({ global: await getPushRules(tenant, requester.userId) }),
});

const getGlobalRules = endpoint({
  method: "GET",
  path: "/pushrules/global",
  auth: "userOrGuest",
  handle: ({ tenant, requester }) => getPushRules(tenant, requester.userId),
});

const getRule = endpoint({
  method: "GET",
  path: RULE,
  auth: "userOrGuest",
  params: lookup,
  handle: ({ tenant, requester, params: name }) => getPushRule(tenant, requester.userId, name),
});

const putRule = endpoint({
  ...editing,
  method: "PUT",
  path: RULE,
  query: z.object({ before: z.string().optional(), after: z.string().optional() }),
  body: z.object({
    actions: Actions,
    conditions: Conditions.optional(),
    pattern: boundedString(1024).optional(),
  }),
  async handle({ tenant, requester, params: name, query, body }) {
    await putPushRule(tenant, requester.userId, name, { ...body, ...query });
    return {};
  },
});

const deleteRule = endpoint({
  ...editing,
  method: "DELETE",
  path: RULE,
  async handle({ tenant, requester, params: name }) {
    await deletePushRule(tenant, requester.userId, name);
    return {};
  },
});

function attributeEndpoints(attribute: "enabled" | "actions", schema: z.ZodType<Adjustment>): Endpoint[] {
  const path = `${RULE}/${attribute}`;
  const get = endpoint({
    method: "GET",
    path,
    auth: "userOrGuest",
    params: lookup,
    async handle({ tenant, requester, params: name }) {
      return { [attribute]: (await getPushRule(tenant, requester.userId, name))[attribute] };
    },
  });
  const put = endpoint({
    ...editing,
    method: "PUT",
    path,
    body: schema,
    async handle({ tenant, requester, params: name, body }) {
      await adjustPushRule(tenant, requester.userId, name, body);
      return {};
    },
  });
  return [get, put];
}

export const endpoints = [
  getRuleSets,
  getGlobalRules,
  getRule,
  putRule,
  deleteRule,
  ...attributeEndpoints("enabled", z.object({ enabled: z.boolean() })),
  ...attributeEndpoints("actions", z.object({ actions: Actions })),
];
