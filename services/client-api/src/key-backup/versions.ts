// https://spec.matrix.org/v1.19/client-server-api/#server-side-key-backups

import { createBackup, deleteBackup, requireBackup, updateBackup } from "@insula/accounts/key-backup";
import { endpoint } from "@insula/http";
import { boundedString, invalidParam, JsonObjectSchema, parseJson } from "@insula/protocol";
import { z } from "zod";

const params = z.object({ version: z.string() });
const BackupInfo = z.object({ algorithm: boundedString(255), auth_data: JsonObjectSchema });
const MAX_INFO_BYTES = 65_536;

const create = endpoint({
  method: "POST",
  path: "/room_keys/version",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "account",
  maxBodyBytes: MAX_INFO_BYTES,
  body: BackupInfo,
  handle: async ({ tenant, requester, body }) => ({
    version: String(await createBackup(tenant, requester.userId, body.algorithm, body.auth_data)),
  }),
});

const get = endpoint({
  method: "GET",
  path: "/room_keys/version{/:version}",
  auth: "user",
  params: params.partial(),
  async handle({ tenant, requester, params: { version } }) {
    const backup = await requireBackup(tenant.db, requester.userId, version);
    return {
      version: String(backup.version),
      algorithm: backup.algorithm,
      auth_data: parseJson(backup.authData),
      etag: String(backup.etag),
      count: backup.count,
    };
  },
});

const update = endpoint({
  method: "PUT",
  path: "/room_keys/version/:version",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "account",
  maxBodyBytes: MAX_INFO_BYTES,
  params,
  body: BackupInfo.extend({ version: z.string().nullish() }),
  async handle({ tenant, requester, params: { version }, body }) {
    if ((body.version ?? version) !== version)
      throw invalidParam("The version in the body is not the one in the path");
    await updateBackup(tenant, requester.userId, {
      version,
      algorithm: body.algorithm,
      authData: body.auth_data,
    });
    return {};
  },
});

const remove = endpoint({
  method: "DELETE",
  path: "/room_keys/version/:version",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "account",
  params,
  async handle({ tenant, requester, params: { version } }) {
    await deleteBackup(tenant, requester.userId, version);
    return {};
  },
});

export const versionEndpoints = [create, get, update, remove];
