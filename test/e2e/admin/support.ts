import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { eventually, useServer } from "../../support/index.ts";

export const V1 = "/_synapse/admin/v1";
export const V2 = "/_synapse/admin/v2";

/** A tenant whose `admin` is set once `beforeAll` has run. */
export function useAdministered(settings = {}) {
  const server = useServer({ registration_shared_secret: SHARED_SECRET, ...settings });
  beforeAll(async () => {
    server.admin = await registerAdmin(server);
  });
  return server;
}

/** Gives a task's status once it has ended. */
export async function outcome(admin, target) {
  await eventually(async () => (await admin.get(target)).status !== "active");
  return admin.get(target);
}

export async function roomOf(owner, members, options = {}) {
  const roomId = await owner.createRoom({ preset: "public_chat", ...options });
  for (const member of members) await member.join(roomId, [owner.server.name]);
  return roomId;
}
