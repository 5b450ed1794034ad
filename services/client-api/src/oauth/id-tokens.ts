// The spec has no ID tokens, but matrix-js-sdk asks for the `openid` scope and will not sign in without one.
import { createPrivateKey, createPublicKey, generateKeyPair, type KeyObject, sign } from "node:crypto";
import { promisify } from "node:util";
import type { UserId } from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { issuerOf } from "./offer.ts";

const LIFETIME_SECONDS = 60 * 60;
const ENCODING = { format: "der", type: "pkcs8" } as const;

interface Key {
  readonly privateKey: KeyObject;
  readonly kid: string;
}

const keys = localCache<Key>({ share: 0.005, sizeOf: () => 4096 });

export async function publicKeys(tenant: Tenant): Promise<object[]> {
  const { privateKey, kid } = await keyOf(tenant);
  return [{ ...createPublicKey(privateKey).export({ format: "jwk" }), kid, use: "sig", alg: "RS256" }];
}

/** https://openid.net/specs/openid-connect-core-1_0.html#IDToken */
export async function signIdToken(
  tenant: Tenant,
  claims: { readonly sub: UserId; readonly aud: string; readonly nonce: string | undefined },
): Promise<string> {
  const { privateKey, kid } = await keyOf(tenant);
  const iat = Math.floor(tenant.clock.now() / 1000);
  const signed = [
    { alg: "RS256", typ: "JWT", kid },
    { ...claims, iss: issuerOf(tenant), iat, exp: iat + LIFETIME_SECONDS },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
  return `${signed}.${sign("sha256", Buffer.from(signed), privateKey).toString("base64url")}`;
}

/** Made when first needed. If two replicas make one at once, both use the one that was stored. */
async function keyOf(tenant: Tenant): Promise<Key> {
  const key = await keys(tenant).get("key", async () => (await loadKey(tenant)) ?? createKey(tenant));
  if (key === undefined) throw new Error("The ID token key was not stored");
  return key;
}

async function loadKey(tenant: Tenant): Promise<Key | undefined> {
  const row = await tenant.db.first(sql<{ sealed_key: Buffer }>`
    SELECT sealed_key FROM id_token_keys WHERE tenant_id = $tenant`);
  if (row === undefined) return undefined;
  const privateKey = createPrivateKey({ key: tenant.sealer.open(row.sealed_key), ...ENCODING });
  const { n: modulus = "" } = privateKey.export({ format: "jwk" });
  return { privateKey, kid: hashToken(modulus).toString("hex").slice(0, 16) };
}

async function createKey(tenant: Tenant): Promise<Key | undefined> {
  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 2048 });
  await tenant.db.run(sql`
    INSERT INTO id_token_keys (tenant_id, sealed_key)
    VALUES ($tenant, ${tenant.sealer.seal(privateKey.export(ENCODING))}) ON CONFLICT DO NOTHING`);
  return loadKey(tenant);
}
