import type { User } from "@insula/accounts";
import type { Reply } from "@insula/http";
import { type Html, html, type Visit } from "@insula/http/pages";
import { z } from "zod";
import { ACCOUNT, withQuery } from "../web-sign-in/paths.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#account-management-url-actions */
export const ACTION = {
  profile: "org.matrix.profile",
  devices: "org.matrix.devices_list",
  device: "org.matrix.device_view",
  deleteDevice: "org.matrix.device_delete",
  deactivate: "org.matrix.account_deactivate",
  resetCrossSigning: "org.matrix.cross_signing_reset",
} as const;

export const CHANGE_PASSWORD = "change_password";

export const AccountQuery = z.object({
  action: z.string().optional(),
  device_id: z.string().optional(),
  session: z.string().optional(),
});

export type AccountQuery = z.output<typeof AccountQuery>;

/** One of the account pages, for a user who is signed in. */
export type Action = (visit: Visit, user: User, query: AccountQuery) => Promise<Reply> | Reply;

export function linkTo(query: AccountQuery, text: string, look = ""): Html {
  return html`<a class="${look}" href="${withQuery(ACCOUNT, query)}">${text}</a>`;
}

export const BACK = html`<p>${linkTo({}, "Back to your account")}</p>`;
