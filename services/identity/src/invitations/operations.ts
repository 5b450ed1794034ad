import { IDENTITY_V2 } from "@insula/accounts/identity-servers";
import { encodeBase64Url, forbidden, MatrixError, RoomId, signJson, UserId } from "@insula/protocol";
import { randomBytes, randomString } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { limitUse } from "../accounts/standing.ts";
import { longTermKey } from "../keys/secrets.ts";
import { operation } from "../requests/operation.ts";
import { requireEmail, sending } from "../validation/media.ts";
import { Details, redactedAddress } from "./details.ts";
import { sendInvitation } from "./email.ts";
import { keyOf, Link, SIGN_URL_PREFIX } from "./links.ts";
import { deleteInvitation, findInvitation, insertInvitation, type Invitation } from "./storage.ts";

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv2store-invite */
const storeInvite = operation({
  method: "POST",
  path: "/store-invite",
  auth: "user",
  input: Details.extend({ medium: z.string(), address: z.string(), room_id: RoomId, sender: UserId }),
  async handle({ tenant, userId, input }) {
    const { medium, address: typed, room_id: roomId, sender, ...details } = input;
    if (medium !== "email")
      throw new MatrixError(400, "M_UNRECOGNIZED", "Only an email address can be invited");
    if (sender !== userId) throw forbidden("You may send invitations only as yourself");
    const address = requireEmail(typed);
    await limitUse(tenant, "identity_message", userId);

    const link = { token: randomString(48), private_key: encodeBase64Url(randomBytes(32)) };
    const invitation = {
      token: link.token,
      address,
      roomId,
      sender,
      details,
      publicKey: keyOf(link).publicKey,
    };
    await insertInvitation(tenant, invitation);
    try {
      await sending(tenant, "email", () => sendInvitation(tenant, invitation, link));
    } catch (error) {
      await deleteInvitation(tenant, link.token);
      throw error;
    }

    const keys = `${tenant.publicUrl}${IDENTITY_V2}/pubkey`;
    return {
      token: link.token,
      display_name: redactedAddress(address),
      public_keys: [
        { public_key: (await longTermKey(tenant)).publicKey, key_validity_url: `${keys}/isvalid` },
        { public_key: invitation.publicKey, key_validity_url: `${keys}/ephemeral/isvalid` },
      ],
    };
  },
});

const signing = { method: "POST", path: "/sign-ed25519", input: Link.extend({ mxid: UserId }) } as const;

function sign(tenant: Tenant, invitation: Invitation | undefined, input: Link & { mxid: UserId }): object {
  if (invitation === undefined) throw new MatrixError(404, "M_UNRECOGNIZED", "No invitation has that token");
  const { sender, token } = invitation;
  return signJson({ mxid: input.mxid, sender, token }, tenant.serverName, keyOf(input));
}

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv2sign-ed25519 */
const signForUser = operation({
  ...signing,
  auth: "user",
  handle: async ({ tenant, input }) => sign(tenant, await findInvitation(tenant, input.token), input),
});

/** The invitation's own private key stands in for an access token. */
const signForLink = operation({
  ...signing,
  under: SIGN_URL_PREFIX,
  auth: "none",
  async handle({ tenant, input }) {
    const invitation = await findInvitation(tenant, input.token);
    return sign(tenant, invitation?.publicKey === keyOf(input).publicKey ? invitation : undefined, input);
  },
});

export const operations = [storeInvite, signForUser, signForLink];
