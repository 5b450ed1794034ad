import { hashToken } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { GRANT_TYPES, type GrantType } from "./offer.ts";
import { OAuthError } from "./requests.ts";

const UNUSED_LIFETIME_MS = 7 * 24 * 60 * 60_000;
const MAX_UNUSED = 2000;

const Uri = z
  .string()
  .max(500)
  .refine((uri) => URL.canParse(uri), "expected a URL");

function understood<const T extends string>(known: readonly T[], fallback: T): z.ZodType<T[]> {
  return z
    .array(z.string())
    .max(20)
    .default([fallback])
    .transform((asked) => known.filter((each) => asked.includes(each)));
}

/** https://spec.matrix.org/v1.19/client-server-api/#client-metadata. Other keys are not registered. */
export const ClientMetadata = z.object({
  client_uri: Uri,
  client_name: z
    .string()
    .max(80)
    // Direction marks would let a name rearrange the sentence that it is shown in.
    .transform((name) =>
      name
        .toWellFormed()
        .replaceAll(/[\p{Cc}\p{Bidi_Control}]/gu, "")
        .trim(),
    )
    .optional(),
  logo_uri: Uri.optional(),
  tos_uri: Uri.optional(),
  policy_uri: Uri.optional(),
  redirect_uris: z.array(z.string().max(500)).max(10).default([]),
  response_types: understood(["code"], "code"),
  grant_types: understood(GRANT_TYPES, "authorization_code"),
  token_endpoint_auth_method: z.literal("none").default("none"),
  application_type: z.enum(["web", "native"]).default("web"),
  id_token_signed_response_alg: z.literal("RS256").optional(),
});

type ClientMetadata = z.output<typeof ClientMetadata>;

export type Client = ClientMetadata & { readonly client_id: string };

/** Identical registrations share an id and a row. Anyone may register, so each makes room for itself. */
export async function storeClient(tenant: Tenant, metadata: ClientMetadata): Promise<Client> {
  const json = JSON.stringify(metadata);
  const clientId = hashToken(json).toString("hex").slice(0, 40);
  const now = tenant.clock.now();
  await tenant.db.run(sql`
    INSERT INTO oauth_clients (tenant_id, client_id, metadata, registered_at)
    VALUES ($tenant, ${clientId}, ${json}, ${now})
    ON CONFLICT (tenant_id, client_id) DO UPDATE SET registered_at = excluded.registered_at`);
  await tenant.db.run(sql`
    WITH unused AS (
      SELECT client_id, registered_at, row_number() OVER (ORDER BY registered_at DESC) AS rank
      FROM oauth_clients c WHERE tenant_id = $tenant
        AND NOT EXISTS (SELECT FROM oauth_sessions s WHERE s.tenant_id = $tenant AND s.client_id = c.client_id)
    )
    DELETE FROM oauth_clients WHERE tenant_id = $tenant AND (client_id, registered_at) IN (
      SELECT client_id, registered_at FROM unused
      WHERE rank > ${MAX_UNUSED} OR registered_at < ${now - UNUSED_LIFETIME_MS})`);
  return { client_id: clientId, ...metadata };
}

export async function requireClient(tenant: Tenant, clientId: string): Promise<Client> {
  const row = await tenant.db.first(sql<{ metadata: string }>`
    SELECT metadata FROM oauth_clients WHERE tenant_id = $tenant AND client_id = ${clientId}`);
  if (row === undefined) throw new OAuthError("invalid_client", "The app is not registered with this server");
  return { client_id: clientId, ...ClientMetadata.parse(JSON.parse(row.metadata)) };
}

export function requireGrantType(client: Client, type: GrantType): void {
  if (!client.grant_types.includes(type)) {
    throw new OAuthError("unauthorized_client", `The client did not register the ${type} grant type`);
  }
}

export function clientName({ client_name: name, client_uri: uri }: Client): string {
  return name || new URL(uri).hostname.slice(0, 80);
}
