import { randomUUID } from "node:crypto";
import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { path } from "../../support/index.ts";

export async function newAdmin(server) {
  await server.configure({ registration_shared_secret: SHARED_SECRET });
  return registerAdmin(server, randomUUID());
}

export async function lock({ server, userId }, locked = true) {
  await (await newAdmin(server)).put(path`/_matrix/client/v1/admin/lock/${userId}`, { locked });
}

export async function suspend({ server, userId }) {
  await (await newAdmin(server)).put(path`/_matrix/client/v1/admin/suspend/${userId}`, { suspended: true });
}
