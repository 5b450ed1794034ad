import type { UserId } from "@insula/protocol";
import type { Write } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { deleteDevices } from "../devices/delete.ts";
import { revokeShortTokens } from "./short-tokens.ts";

/** Deletes every device, and every token that could be turned into a new one. */
export function endAllSessions(
  tenant: Tenant,
  userId: UserId,
  { changes, statements }: Write = { changes: [], statements: [] },
): Promise<void> {
  return deleteDevices(
    tenant,
    userId,
    { except: [] },
    { changes, statements: [...statements, revokeShortTokens(userId)] },
  );
}
