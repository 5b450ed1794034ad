import { sendEmail } from "@insula/accounts/threepids";
import { html, tenantName } from "@insula/http/pages";
import { fetchAvatar } from "@insula/media";
import type { Tenant } from "@insula/tenants";
import { headline } from "./details.ts";
import { type Link, pageUrl } from "./links.ts";
import { type Invitation, LIFETIME_DAYS } from "./storage.ts";

/** Nothing is promised where signing up cannot work. */
export function signUpHint(tenant: Tenant): string | undefined {
  if (tenant.settings.registration === "closed") return undefined;
  return (
    `If you have no account, make one on ${tenantName(tenant)} (${tenant.serverName}) in any Matrix app, ` +
    "and give this email address. The invitation will be waiting."
  );
}

export async function sendInvitation(tenant: Tenant, invitation: Invitation, link: Link): Promise<void> {
  const subject = headline(invitation);
  const url = pageUrl(tenant, link);
  const lead = `${subject} on Matrix, an open network for chat.`;
  const notes = [
    signUpHint(tenant) ?? [],
    `The invitation lasts ${LIFETIME_DAYS} days. Do not pass it on: anyone with the link can use it.`,
    "If you do not know the sender, ignore this message and nothing will happen.",
  ].flat();
  const { room_avatar_url: avatarUrl } = invitation.details;
  const avatar = avatarUrl && (await fetchAvatar(tenant, avatarUrl, invitation.sender));
  const { markup } = html`<div style="max-width: 28rem; font: 16px/1.5 sans-serif">
    ${avatar !== undefined && html`<img src="cid:avatar" alt="" width="64" height="64" style="border-radius: 50%" />`}
    <p>${lead}</p>
    <p><a href="${url}">See the invitation</a></p>
    ${notes.map((note) => html`<p>${note}</p>`)}
  </div>`;
  const text = [lead, `To accept, open this link:\n${url}`, ...notes].join("\n\n");
  const attachments = avatar && [{ ...avatar, cid: "avatar" }];
  await sendEmail(tenant, { to: invitation.address, subject, text, html: markup, attachments });
}
