// JSON is searched as text, because Postgres cannot parse any that holds U+0000. Inside a string a quotation mark
// is escaped, so these patterns match only real keys.
import { parseMxcUri } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { MediaKey } from "../records.ts";

const ATTACHMENT = '"(?:url|thumbnail_url)":"(mxc://[^"]+)"';
const AVATAR = '"(?:url|avatar_url)":"(mxc://[^"]+)"';
const EVENTS_AT_ONCE = 10_000;

/** The files and thumbnails that a room's events name. Those in encrypted events cannot be seen. */
export async function mediaInRoom(tenant: Tenant, roomNid: number): Promise<MediaKey[]> {
  const uris = new Set<string>();
  for (let after: number | null = -Number.MAX_SAFE_INTEGER; after !== null;) {
    const page: { last: number | null; uris: string[] } | undefined = await tenant.db.first(sql`
      WITH page AS (
        SELECT position, json FROM events WHERE tenant_id = $tenant AND room_nid = ${roomNid} AND position > ${after}
        ORDER BY position LIMIT ${EVENTS_AT_ONCE})
      SELECT (SELECT max(position) FROM page) AS last,
        ARRAY(SELECT found[1] FROM page, regexp_matches(json, ${ATTACHMENT}, 'g') found ORDER BY position) AS uris`);
    for (const uri of page?.uris ?? []) uris.add(uri);
    after = page?.last ?? null;
  }
  return [...uris].flatMap((uri) => parseMxcUri(uri) ?? []);
}

/** The ids of the tenant's own files that are now the picture of a user, a room or a sign-on provider. */
export async function avatarsInUse(tenant: Tenant): Promise<string[]> {
  const rows = await tenant.db.rows(sql<{ uri: string }>`
    SELECT DISTINCT found[1] AS uri FROM (
      SELECT json FROM profiles WHERE tenant_id = $tenant
      UNION ALL
      SELECT e.json FROM room_state s JOIN events e ON e.tenant_id = $tenant AND e.nid = s.event_nid
      WHERE s.tenant_id = $tenant AND s.to_position IS NULL
        AND (s.type = 'm.room.avatar' OR (s.membership = 'join' AND s.server = ${tenant.serverName}))
    ) holders, regexp_matches(json, ${AVATAR}, 'g') found`);
  const icons = tenant.settings.sso.providers.flatMap(({ icon }) => icon ?? []);
  return [...rows.map(({ uri }) => uri), ...icons]
    .flatMap((uri) => parseMxcUri(uri) ?? [])
    .filter(({ serverName }) => serverName === tenant.serverName)
    .map(({ mediaId }) => mediaId);
}
