import {
  filterInvite,
  INVITE_FILTER,
  type InviteAction,
  type InviteFilter,
  parseInviteFilter,
  type UserId,
} from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { noticeSenderOf } from "../users/notice-sender.ts";
import { ignoredUsers } from "./ignored-users.ts";
import { ACCOUNT_DATA_CHANGE, DELETED, parseContent } from "./storage.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#invite-permission */
const INVITE_PERMISSION = "m.invite_permission_config";
const TYPES = [INVITE_PERMISSION, INVITE_FILTER];
const MAX_REMEMBERED = 1000;

/** What becomes of an invite to one user, by who sent it. */
export type InvitePolicy = (sender: string) => InviteAction;

interface Settings {
  readonly blocksAll: boolean;
  readonly filter: InvitePolicy | undefined;
  readonly bytes: number;
}

const cachedSettings = localCache<Settings>({
  share: 0.005,
  perClient: 300,
  sizeOf: ({ bytes }) => bytes,
  onChange({ kind, key = "", userId }, cache) {
    if (kind === ACCOUNT_DATA_CHANGE && TYPES.includes(key) && userId !== undefined) cache.delete(userId);
  },
});

/** Server notices can be neither blocked nor ignored. */
export async function invitePolicyOf(tenant: Tenant, userId: UserId): Promise<InvitePolicy> {
  const [{ blocksAll, filter }, ignored] = await Promise.all([
    cachedSettings(tenant).get(userId, () => loadSettings(tenant, userId)),
    ignoredUsers(tenant, userId),
  ]);
  return (sender) => {
    if (sender === noticeSenderOf(tenant)) return "allow";
    if (blocksAll) return "block";
    return ignored.has(sender) ? "ignore" : (filter?.(sender) ?? "allow");
  };
}

async function loadSettings(tenant: Tenant, userId: UserId): Promise<Settings> {
  const rows = await tenant.db.rows(sql<{ type: string; json: string }>`
    SELECT type, json FROM account_data
    WHERE tenant_id = $tenant AND user_id = ${userId} AND room_id = '' AND type = ANY (${TYPES}::text[])
      AND json <> ${DELETED}`);
  const [permission, filter] = TYPES.map((type) => rows.find((row) => row.type === type)?.json);
  return {
    blocksAll: permission !== undefined && parseContent(permission).default_action === "block",
    filter: filter === undefined ? undefined : remembering(parseInviteFilter(parseContent(filter))),
    bytes: filter === undefined ? 50 : 4 * filter.length + 50 * MAX_REMEMBERED,
  };
}

/** Every sliding sync asks again about each open invite. */
function remembering(filter: InviteFilter): InvitePolicy {
  const actions = new Map<string, InviteAction>();
  return (sender) => {
    const action = actions.get(sender) ?? filterInvite(filter, sender);
    if (actions.size < MAX_REMEMBERED) actions.set(sender, action);
    return action;
  };
}
