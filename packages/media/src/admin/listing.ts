// Rows have the shapes of Synapse's admin API, which admin tools speak.
import { getProfiles, searchName } from "@insula/accounts/profiles";
import { stringAt, type UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { isFile, type MediaKey } from "../records.ts";

const UPLOAD_ORDERS = {
  media_id: sql`media_id`,
  upload_name: sql`upload_name`,
  created_ts: sql`created_ts`,
  last_access_ts: sql`last_access_ts`,
  media_length: sql`media_length`,
  media_type: sql`media_type`,
  quarantined_by: sql`quarantined_by`,
  safe_from_quarantine: sql`safe_from_quarantine`,
};
const UPLOADER_ORDERS = {
  user_id: sql`user_id`,
  displayname: sql`search_name`,
  media_length: sql`media_length`,
  media_count: sql`media_count`,
};

export const UploadOrder = namesOf(UPLOAD_ORDERS);
export const UploaderOrder = namesOf(UPLOADER_ORDERS);

function namesOf<Name extends string>(orders: Record<Name, Statement>): z.ZodType<Name> {
  return z.custom<Name>(
    (name) => typeof name === "string" && Object.hasOwn(orders, name),
    `expected one of ${Object.keys(orders).join(", ")}`,
  );
}

interface PageRequest<Order> {
  readonly from: number;
  readonly limit: number;
  readonly order_by: Order;
  readonly dir: "f" | "b";
}

interface Page<Row> {
  readonly rows: Row[];
  readonly total: number;
  readonly next_token: number | undefined;
}

async function readPage<Row>(
  tenant: Tenant,
  all: Statement<Row>,
  [order, tieBreak]: [Statement, Statement],
  { from, limit, dir }: PageRequest<unknown>,
): Promise<Page<Row>> {
  const [rows, counted] = await Promise.all([
    tenant.db.rows(sql<Row>`
      SELECT * FROM (${all}) listed ORDER BY ${order} ${dir === "b" ? sql`DESC` : sql`ASC`}, ${tieBreak}
      LIMIT ${limit} OFFSET ${from}`),
    tenant.db.first(sql<{ count: number }>`SELECT count(*) FROM (${all}) listed`),
  ]);
  const total = counted?.count ?? 0;
  return { rows, total, next_token: from + limit < total ? from + rows.length : undefined };
}

function describeFiles(condition: Statement): Statement<{ media_id: string }> {
  return sql`
    SELECT origin AS media_origin, media_id, uploader AS user_id, content_type AS media_type, size AS media_length,
      file_name AS upload_name, created_at AS created_ts, used_at AS last_access_ts, quarantined_by,
      protected AS safe_from_quarantine
    FROM media LEFT JOIN quarantined_media USING (tenant_id, origin, media_id)
    WHERE tenant_id = $tenant AND variant = '' AND ${condition}`;
}

export function mediaInfo(tenant: Tenant, key: MediaKey): Promise<object | undefined> {
  return tenant.db.first(describeFiles(isFile(key)));
}

export function listUploads(
  tenant: Tenant,
  uploader: UserId,
  page: PageRequest<keyof typeof UPLOAD_ORDERS>,
): Promise<Page<{ media_id: string }>> {
  return readPage(
    tenant,
    describeFiles(sql`uploader = ${uploader}`),
    [UPLOAD_ORDERS[page.order_by], sql`media_id`],
    page,
  );
}

interface StatisticsRequest extends PageRequest<keyof typeof UPLOADER_ORDERS> {
  readonly from_ts: number;
  readonly until_ts: number;
  readonly search_term: string;
}

export async function uploaderStatistics(tenant: Tenant, request: StatisticsRequest): Promise<Page<object>> {
  const uploaders = sql<{ user_id: UserId; search_name: string | null }>`
    SELECT user_id, search_name, media_count, media_length FROM (
      SELECT tenant_id, uploader AS user_id, count(*) AS media_count, sum(size)::bigint AS media_length FROM media
      WHERE tenant_id = $tenant AND uploader IS NOT NULL AND created_at BETWEEN ${request.from_ts} AND ${request.until_ts}
      GROUP BY tenant_id, uploader
    ) totals LEFT JOIN profiles USING (tenant_id, user_id)
    WHERE strpos(split_part(user_id, ':', 1), ${request.search_term.toLowerCase()}) > 0
      OR strpos(search_name, ${searchName(request.search_term)}) > 0`;
  const page = await readPage(tenant, uploaders, [UPLOADER_ORDERS[request.order_by], sql`user_id`], request);
  const profiles = await getProfiles(
    tenant,
    page.rows.map(({ user_id }) => user_id),
  );
  const rows = page.rows.map(({ search_name, ...row }) => ({
    ...row,
    displayname: stringAt(profiles.get(row.user_id), "displayname") ?? null,
  }));
  return { ...page, rows };
}
