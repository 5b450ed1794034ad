import { type UserId, userIdOf } from "@insula/protocol";
import { DuplicateError, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { USER_CHANGE } from "../changes.ts";
import { seedProfileStatement } from "../profiles/index.ts";
import { findUser } from "./users.ts";

/** Whom server notices come from. No one can register the name. */
export function noticeSenderOf(tenant: Tenant): UserId {
  return userIdOf(tenant.settings.server_notices.localpart, tenant.serverName);
}

/** Creates the sender's account, with no password, when it is first needed. */
export async function ensureNoticeSender(tenant: Tenant): Promise<UserId> {
  const userId = noticeSenderOf(tenant);
  if (await findUser(tenant, userId)) return userId;
  try {
    await tenant.commit({
      changes: [{ kind: USER_CHANGE, userId }],
      statements: [
        sql`
          INSERT INTO users (tenant_id, user_id, service, created_at)
          VALUES ($tenant, ${userId}, true, ${tenant.clock.now()})`,
        seedProfileStatement(userId, tenant.settings.server_notices.display_name),
      ],
    });
  } catch (error) {
    if (!(error instanceof DuplicateError)) throw error;
  }
  return userId;
}
