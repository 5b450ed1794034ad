import type { UserId } from "@insula/protocol";
import { positionOf, sql, type Write } from "@insula/store";
import { DEVICE_LIST_CHANGE, SIGNATURE_CHANGE } from "../changes.ts";

/** Tells everyone who shares a room with the user to fetch their keys again. No device means cross-signing keys. */
export function deviceListChanged(userId: UserId, deviceIds: readonly (string | undefined)[]): Write {
  return noted(
    deviceIds.map((key) => ({ kind: DEVICE_LIST_CHANGE, userId, key })),
    userId,
    "",
  );
}

/** Tells only the signer, since nobody else may see whom they have verified. */
export function userSigned(signer: UserId, signed: UserId): Write {
  return noted([{ kind: SIGNATURE_CHANGE, userId: signer, key: signed }], signed, signer);
}

function noted(changes: Write["changes"], userId: UserId, viewer: string): Write {
  const statements = changes.slice(0, 1).map(
    (change) => sql`
      INSERT INTO device_list_changes (tenant_id, user_id, viewer, position)
      VALUES ($tenant, ${userId}, ${viewer}, ${positionOf(change)})
      ON CONFLICT (tenant_id, user_id, viewer) DO UPDATE SET position = excluded.position`,
  );
  return { changes, statements };
}
