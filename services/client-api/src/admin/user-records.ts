// Accounts as Synapse's admin API describes them.
import { getProfiles, searchName } from "@insula/accounts/profiles";
import { listThreepids } from "@insula/accounts/threepids";
import { queryBoolean, queryList } from "@insula/http";
import { notFound, type UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { applicationServicesOf, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { Direction } from "../reading/paging.ts";
import { externalIdsOf } from "./external-ids.ts";
import { nextPage, paging } from "./route.ts";

const LOCALPART = sql`substr(split_part(user_id, ':', 1), 2)`;
const DISPLAY_NAME = sql`coalesce(search_name, ${LOCALPART})`;
const LAST_SEEN = sql`(SELECT max(last_seen_at) FROM devices d WHERE tenant_id = $tenant AND d.user_id = u.user_id)`;
const ACCOUNTS = sql`FROM users u LEFT JOIN profiles p USING (tenant_id, user_id) WHERE tenant_id = $tenant`;

const Order = z.enum([
  "name",
  "is_guest",
  "admin",
  "user_type",
  "deactivated",
  "locked",
  "shadow_banned",
  "displayname",
  "avatar_url",
  "creation_ts",
  "last_seen_ts",
]);

const ORDERS: Record<z.output<typeof Order>, Statement> = {
  name: sql`user_id`,
  is_guest: sql`guest`,
  admin: sql`admin`,
  user_type: sql`user_type`,
  deactivated: sql`deactivated`,
  locked: sql`locked`,
  shadow_banned: sql`user_id`,
  displayname: DISPLAY_NAME,
  avatar_url: sql`substring(json FROM '"avatar_url":"([^"]*)')`,
  creation_ts: sql`created_at`,
  last_seen_ts: sql`coalesce(${LAST_SEEN}, 0)`,
};

export const UserQuery = z.object({
  ...paging,
  user_id: z.string().optional(),
  name: z.string().optional(),
  guests: queryBoolean.default(true),
  admins: queryBoolean.optional(),
  /** Only those that are, or only those that are not. */
  deactivated: queryBoolean.optional(),
  locked: queryBoolean.default(false),
  not_user_type: queryList(z.string()),
  order_by: Order.default("name"),
  dir: Direction.default("f"),
});

interface Row {
  name: UserId;
  creation_ts: number;
}

async function selectAccounts(tenant: Tenant, rest: Statement): Promise<Row[]> {
  const rows = await tenant.db.rows(sql<Row>`
    SELECT user_id AS name, guest AS is_guest, admin, user_type, deactivated, locked, suspended,
      erased_position IS NOT NULL AS erased, false AS shadow_banned, created_at AS creation_ts,
      ${LAST_SEEN} AS last_seen_ts, terms_version AS consent_version
    ${ACCOUNTS} AND ${rest}`);
  const profiles = await getProfiles(
    tenant,
    rows.map(({ name }) => name),
  );
  return rows.map((row) => {
    const { displayname = null, avatar_url = null } = profiles.get(row.name) ?? {};
    return { ...row, displayname, avatar_url };
  });
}

export async function listAccounts(tenant: Tenant, query: z.output<typeof UserQuery>): Promise<object> {
  const { from, limit, name, user_id: idPart = "" } = query;
  const term = searchName(name ?? idPart);
  const isFound = name
    ? sql`(strpos(lower(${LOCALPART}), ${term}) > 0 OR strpos(search_name, ${term}) > 0)`
    : sql`strpos(lower(user_id), ${idPart.toLowerCase()}) > 0`;
  const matches = sql`
    ${isFound} AND (${query.guests} OR NOT guest) AND (${query.locked} OR NOT locked)
    AND admin = coalesce(${query.admins}, admin) AND deactivated = coalesce(${query.deactivated}, deactivated)
    AND coalesce(user_type, '') <> ALL (${query.not_user_type}::text[])`;
  const order = sql`${ORDERS[query.order_by]} ${query.dir === "f" ? sql`ASC` : sql`DESC`}, user_id`;
  const [users, count] = await Promise.all([
    selectAccounts(tenant, sql`${matches} ORDER BY ${order} LIMIT ${limit} OFFSET ${from}`),
    tenant.db.first(sql<{ total: number }>`SELECT count(*) AS total ${ACCOUNTS} AND ${matches}`),
  ]);
  const total = count?.total ?? 0;
  return { users, total, next_token: nextPage(from, users, total)?.toString() };
}

export async function describeAccount(tenant: Tenant, userId: UserId): Promise<object> {
  const [[account], threepids, externalIds] = await Promise.all([
    selectAccounts(tenant, sql`user_id = ${userId}`),
    listThreepids(tenant, userId),
    externalIdsOf(tenant, userId),
  ]);
  if (account === undefined) throw notFound("There is no such user");
  return {
    ...account,
    // Here, unlike in the list, tools expect seconds.
    creation_ts: Math.floor(account.creation_ts / 1000),
    threepids,
    external_ids: externalIds,
    appservice_id: applicationServicesOf(tenant).find((service) => service.reserves(userId))?.id ?? null,
  };
}
