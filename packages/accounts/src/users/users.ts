import type { UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { USER_CHANGE } from "../changes.ts";

export interface User {
  readonly userId: UserId;
  readonly admin: boolean;
  readonly guest: boolean;
  readonly locked: boolean;
  readonly suspended: boolean;
  readonly deactivated: boolean;
  /** Those who first join a room after this position see the user's events redacted. */
  readonly erasedPosition: number | null;
  readonly hasPassword: boolean;
  readonly termsVersion: string | null;
}

const users = localCache<User>({
  share: 0.03,
  perClient: 500,
  sizeOf: ({ userId }) => 150 + userId.length,
  onChange({ kind, userId }, cache) {
    if (kind === USER_CHANGE && userId !== undefined) cache.delete(userId);
  },
});

/** Finds deactivated accounts too. */
export async function findUser(tenant: Tenant, userId: UserId): Promise<User | undefined> {
  if (!tenant.owns(userId)) return undefined;
  return users(tenant).get(userId, () => tenant.db.first(selectUsers([userId])));
}

/** Leaves out those that are not this tenant's. */
export function findUsers(tenant: Tenant, userIds: readonly UserId[]): Promise<Map<UserId, User>> {
  return users(tenant).getMany(
    userIds.filter((userId) => tenant.owns(userId)),
    async (missing) => {
      const rows = await tenant.db.rows(selectUsers(missing));
      return new Map(rows.map((user) => [user.userId, user]));
    },
  );
}

function selectUsers(userIds: readonly UserId[]): Statement<User> {
  return sql`
    SELECT user_id AS "userId", admin, guest, locked, suspended, deactivated, erased_position AS "erasedPosition",
      password_hash IS NOT NULL AS "hasPassword", terms_version AS "termsVersion"
    FROM users WHERE tenant_id = $tenant AND user_id = ANY (${userIds}::text[])`;
}

export async function updateUser(
  tenant: Tenant,
  userId: UserId,
  {
    admin,
    locked,
    suspended,
    termsVersion,
  }: Partial<Pick<User, "admin" | "locked" | "suspended" | "termsVersion">>,
): Promise<void> {
  await tenant.commit({
    changes: [{ kind: USER_CHANGE, userId }],
    statements: [
      sql`
        UPDATE users SET admin = coalesce(${admin}, admin), locked = coalesce(${locked}, locked),
          suspended = coalesce(${suspended}, suspended), terms_version = coalesce(${termsVersion}, terms_version)
        WHERE tenant_id = $tenant AND user_id = ${userId}`,
    ],
  });
}
