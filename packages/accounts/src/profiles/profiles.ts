import {
  type Json,
  JsonObjectSchema,
  localpartOf,
  parseJson,
  stringifyJson,
  type UserId,
} from "@insula/protocol";
import { guard, positionOf, sql, type Statement, type Write } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { writeOptimistically } from "../optimistic-write.ts";
import { type Profile, withField } from "./fields.ts";
import { searchName } from "./search-name.ts";

/** A field of a local user's profile changed: `userId`, and the field's name in `key`. */
const PROFILE_CHANGE = "profile";

interface Stored {
  readonly profile: Profile;
  readonly position: number;
  readonly bytes: number;
}

const cachedProfiles = localCache<Stored>({
  share: 0.02,
  sizeOf: ({ bytes }) => 2 * bytes + 100,
  onChange({ kind, userId }, cache) {
    if (kind === PROFILE_CHANGE && userId !== undefined) cache.delete(userId);
  },
});

function initialProfile(userId: UserId): Stored {
  return { profile: { displayname: localpartOf(userId) }, position: 0, bytes: userId.length };
}

async function loadProfiles(tenant: Tenant, userIds: readonly UserId[]): Promise<Map<UserId, Stored>> {
  const rows = await tenant.db.rows(sql<{ user_id: UserId; position: number; json: string }>`
    SELECT user_id, position, json FROM profiles WHERE tenant_id = $tenant AND user_id = ANY (${userIds}::text[])`);
  const found = new Map(userIds.map((userId) => [userId, initialProfile(userId)]));
  for (const { user_id, position, json } of rows) {
    found.set(user_id, { profile: JsonObjectSchema.parse(parseJson(json)), position, bytes: json.length });
  }
  return found;
}

/** For local users that exist: this does not check. One with nothing stored is named by their localpart. */
export async function getProfiles(tenant: Tenant, userIds: Iterable<UserId>): Promise<Map<UserId, Profile>> {
  const stored = await cachedProfiles(tenant).getMany(userIds, (missing) => loadProfiles(tenant, missing));
  return new Map([...stored].map(([userId, { profile }]) => [userId, profile]));
}

export async function getProfile(tenant: Tenant, userId: UserId): Promise<Profile> {
  return (await getProfiles(tenant, [userId])).get(userId) ?? {};
}

/** For the write that creates a user whose first display name is not their localpart. */
export function seedProfileStatement(userId: UserId, displayname: string): Statement {
  const json = stringifyJson(withField({}, "displayname", displayname));
  return sql`
    INSERT INTO profiles (tenant_id, user_id, position, json, search_name)
    VALUES ($tenant, ${userId}, 0, ${json}, ${searchName(displayname)})`;
}

/** The row stays, empty: with none, the user would be named by their localpart. */
export function profileErasure(userId: UserId): Write {
  const change = { kind: PROFILE_CHANGE, userId, key: "displayname" };
  const blank = sql`
    INSERT INTO profiles (tenant_id, user_id, position, json, search_name)
    VALUES ($tenant, ${userId}, ${positionOf(change)}, '{}', '')
    ON CONFLICT (tenant_id, user_id) DO UPDATE SET position = excluded.position, json = '{}', search_name = ''`;
  return { changes: [change], statements: [blank] };
}

/** Removes the field if `value` is undefined. The statements `alongside` commit with the change. */
export function setProfileField(
  tenant: Tenant,
  userId: UserId,
  field: { readonly key: string; readonly value: Json | undefined },
  alongside: readonly Statement[] = [],
): Promise<void> {
  return writeOptimistically(tenant, `profile:${userId}`, async () => {
    const before = (await loadProfiles(tenant, [userId])).get(userId) ?? initialProfile(userId);
    const after = withField(before.profile, field.key, field.value);
    const change = { kind: PROFILE_CHANGE, userId, key: field.key };
    const store = sql`
      INSERT INTO profiles (tenant_id, user_id, position, json, search_name)
      VALUES ($tenant, ${userId}, ${positionOf(change)}, ${stringifyJson(after)}, ${searchName(after.displayname ?? "")})
      ON CONFLICT (tenant_id, user_id) DO UPDATE
      SET position = excluded.position, json = excluded.json, search_name = excluded.search_name
      WHERE profiles.position = ${before.position}
      RETURNING 1`;
    await tenant.commit({ changes: [change], statements: [guard(store), ...alongside] });
  });
}
