// Whoever holds one of these links can accept the invitation.
import { decodeBase64, type SigningKey, signingKeyFromSeed } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { KEY_ID } from "../keys/secrets.ts";
import { IDENTITY } from "../requests/operation.ts";
import type { Invitation } from "./storage.ts";

export const PAGE_PATH = `${IDENTITY}/invitation`;
/** Clients post to a `signurl` with no access token, as the v1 API let them. */
export const SIGN_URL_PREFIX = `${IDENTITY}/api/v1`;

export const Link = z.object({
  token: z.string(),
  private_key: z.string().refine((key) => decodeBase64(key)?.length === 32, "expected 32 bytes in base64"),
});
export type Link = z.output<typeof Link>;

export function keyOf({ private_key: privateKey }: Pick<Link, "private_key">): SigningKey {
  return signingKeyFromSeed(KEY_ID, Buffer.from(privateKey, "base64"));
}

export function pageUrl(tenant: Tenant, link: Link): string {
  return `${tenant.publicUrl}${PAGE_PATH}?${new URLSearchParams(link).toString()}`;
}

/** A web client that the inviter's server names is not used: our email must not lead wherever a stranger likes. */
export function webClientUrl(tenant: Tenant, invitation: Invitation, link: Link): string | undefined {
  const client = tenant.settings.identity?.web_client_url;
  if (client === undefined) return undefined;
  const { address, roomId, sender, details } = invitation;
  const parameters = {
    email: address,
    signurl: `${tenant.publicUrl}${SIGN_URL_PREFIX}/sign-ed25519?${new URLSearchParams(link).toString()}`,
    room_name: details.room_name ?? "",
    room_avatar_url: details.room_avatar_url ?? "",
    room_type: details.room_type ?? "",
    inviter_name: details.sender_display_name ?? sender,
  };
  return `${client}/#/room/${encodeURIComponent(roomId)}?${new URLSearchParams(parameters).toString()}`;
}
