import { MatrixError } from "@insula/protocol";
import { sql } from "@insula/store";
import { newSigningKey } from "@insula/tenants";
import { z } from "zod";
import { operation, TenantParams, Time } from "../api/operation.ts";
import { recordAction } from "../audit/record.ts";
import { type Operator, recordOf, tenantOf } from "../operator.ts";
import { requireIdle } from "../tasks/running.ts";
import { parseKeyFile, type SecretKey } from "./key-file.ts";

const PublicKey = z.object({ key_id: z.string(), public_key: z.string() });
const Keys = z.object({ current: PublicKey, old: z.array(PublicKey.extend({ expired_at: Time })) });

export const listKeys = operation({
  method: "GET",
  path: "/tenants/:serverName/keys",
  summary: "List the public halves of the tenant's signing keys",
  params: TenantParams,
  reply: Keys,
  async run(operator, { params }) {
    const { signingKey, oldKeys } = await tenantOf(operator, params.serverName);
    return {
      current: { key_id: signingKey.keyId, public_key: signingKey.publicKey },
      old: oldKeys
        .toSorted((a, b) => b.expiredAt - a.expiredAt)
        .map((key) => ({ key_id: key.keyId, public_key: key.publicKey, expired_at: key.expiredAt })),
    };
  },
});

export const rotateKey = operation({
  method: "POST",
  path: "/tenants/:serverName/keys/rotate",
  summary: "Generate a key and sign with it. The last is published as an old key",
  params: TenantParams,
  reply: Keys,
  run: (operator, { params }) => signWith(operator, params, [newSigningKey()], "key.rotate"),
});

export const importKeys = operation({
  method: "POST",
  path: "/tenants/:serverName/keys/import",
  summary: "Sign with the first key of a key file of Synapse. All others are published as old keys",
  params: TenantParams,
  body: z.strictObject({ key_file: z.string().describe("The text of the file") }),
  reply: Keys,
  run: (operator, { params, body }) => signWith(operator, params, parseKeyFile(body.key_file), "key.import"),
});

async function signWith(
  operator: Operator,
  params: { serverName: string },
  keys: readonly [SecretKey, ...SecretKey[]],
  action: string,
): Promise<z.output<typeof Keys>> {
  const { store, sealer, clock } = operator.platform;
  await requireIdle(operator, params.serverName);
  const { id, signingKeys } = await recordOf(operator, params.serverName);
  for (const { keyId, seed } of keys) {
    const known = signingKeys.find((key) => key.keyId === keyId);
    if (known !== undefined && !sealer.open(known.sealedSeed).equals(seed)) {
      throw new MatrixError(409, "M_INVALID_PARAM", `The tenant has another key named ${keyId}`);
    }
  }
  const [{ keyId }] = keys;
  await store.directory.run(
    sql`SELECT FROM tenants WHERE id = ${id} FOR UPDATE`,
    sql`UPDATE signing_keys SET retired_at = ${clock.now()} WHERE tenant_id = ${id} AND retired_at IS NULL`,
    sql`
      INSERT INTO signing_keys (tenant_id, retired_at, key_id, sealed_seed)
      SELECT ${id}, ${clock.now()}, * FROM unnest(
        ${keys.map((key) => key.keyId)}::text[], ${keys.map(({ seed }) => sealer.seal(seed))}::bytea[])
      ON CONFLICT (tenant_id, key_id) DO NOTHING`,
    sql`UPDATE signing_keys SET retired_at = NULL WHERE tenant_id = ${id} AND key_id = ${keyId}`,
  );
  await operator.tenants.announceChange(id);
  await recordAction(operator, action, params.serverName, { key_id: keyId });
  return listKeys.run(operator, { params });
}
