// What the homeserver asks of an identity server to invite someone by address.
import { boundedString, decodeBase64, type JsonObject, jsonMap, UserId } from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import { z } from "zod";
import type { Threepid } from "../threepids/addresses.ts";
import {
  askIdentityServer,
  fetchFromIdentityServer,
  IDENTITY_V2,
  IdentityServer,
  IdentityServerError,
  isOwnIdentityServer,
  type Outbound,
} from "./client.ts";

/** The identity server that a client has chosen, and its account there. */
export const Credentials = z.object({
  id_server: IdentityServer,
  id_access_token: z.string().regex(/^[!-~]{1,4096}$/, "expected an identity server's access token"),
});
export type Credentials = z.output<typeof Credentials>;

const HashDetails = z.object({
  lookup_pepper: boundedString(1024),
  algorithms: z
    .array(z.string())
    .max(100)
    .refine((names) => names.includes("sha256") || names.includes("none")),
});

const Mappings = z.object({ mappings: jsonMap(z.string(), UserId) });

/** https://spec.matrix.org/v1.19/identity-service-api/#association-lookup */
export async function findBoundUser(
  outbound: Outbound,
  { id_server: idServer, id_access_token: token }: Credentials,
  { medium, address }: Threepid,
): Promise<UserId | undefined> {
  async function lookUp(): Promise<UserId | undefined> {
    const question = { path: "/hash_details", query: {}, token };
    const { lookup_pepper: pepper, algorithms } = await askIdentityServer(
      outbound,
      idServer,
      question,
      HashDetails,
    );
    const [algorithm, key] = algorithms.includes("sha256")
      ? ["sha256", hashToken(`${address} ${medium} ${pepper}`).toString("base64url")]
      : ["none", `${address} ${medium}`];
    const body = { algorithm, pepper, addresses: [key] };
    const { mappings } = await askIdentityServer(
      outbound,
      idServer,
      { path: "/lookup", body, token },
      Mappings,
    );
    return mappings.get(key);
  }

  try {
    return await lookUp();
  } catch (error) {
    // The pepper was rotated between the two requests.
    if (error instanceof IdentityServerError && error.errcode === "M_INVALID_PEPPER") return lookUp();
    throw error;
  }
}

const PublicKey = z.object({
  public_key: z.string().refine((key) => decodeBase64(key)?.length === 32),
  key_validity_url: z.url({ protocol: /^https?$/ }).max(1024),
});

const StoredInvitation = z.object({
  token: z.string().regex(/^[\w.=-]{1,255}$/),
  display_name: boundedString(1024),
  public_keys: z.tuple([PublicKey], PublicKey).refine((keys) => keys.length <= 7),
});

/**
 * Gives the user instead if the address has been bound since it was looked up.
 * https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv2store-invite
 */
export async function storeInvitation(
  outbound: Outbound,
  { id_server: idServer, id_access_token: token }: Credentials,
  body: JsonObject,
): Promise<z.output<typeof StoredInvitation> | UserId> {
  try {
    return await askIdentityServer(
      outbound,
      idServer,
      { path: "/store-invite", body, token },
      StoredInvitation,
    );
  } catch (error) {
    if (!(error instanceof IdentityServerError && error.errcode === "M_THREEPID_IN_USE")) throw error;
    const owner = UserId.safeParse(error.answer?.body?.mxid);
    if (!owner.success) throw error;
    return owner.data;
  }
}

const Validity = z.object({ valid: z.boolean() });

/** Asks a `key_validity_url`. */
export async function isKeyValid(
  outbound: Outbound,
  validityUrl: string,
  publicKey: string,
): Promise<boolean> {
  if (!/^https?:\/\//.test(validityUrl) || !URL.canParse(validityUrl)) return false;
  const url = new URL(validityUrl);
  const [prefix, path] = url.pathname.split(IDENTITY_V2);
  const idServer = url.host + prefix;
  if (path !== undefined && isOwnIdentityServer(outbound.tenant, idServer)) {
    return (await askIdentityServer(outbound, idServer, { path, query: { public_key: publicKey } }, Validity))
      .valid;
  }
  url.searchParams.set("public_key", publicKey);
  return (await fetchFromIdentityServer(outbound, url, Validity)).valid;
}
