import { issueShortToken } from "@insula/accounts/sessions";
import type { Reply } from "@insula/http";
import { html, page } from "@insula/http/pages";
import { invalidParam } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { type AuthSession, nextStages, type Proof, updateAuthSession, withStage } from "./sessions.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#fallback */
export const TELL_THE_CLIENT = `
if (window.onAuthDone) window.onAuthDone();
else if (window.opener && window.opener.postMessage) window.opener.postMessage("authDone", "*");
`;

export function requireNextStage(session: AuthSession, type: string): void {
  if (!nextStages(session).includes(type))
    throw invalidParam("That is not the next step: return to your app");
}

/** Records a stage that was completed in a browser, and gives the page that says so to the client. */
export async function completeStage(
  tenant: Tenant,
  session: AuthSession,
  type: string,
  proof: Proof = {},
): Promise<Reply> {
  if (!session.completed.includes(type)) {
    requireNextStage(session, type);
    const confirmation = proof.userId && (await issueShortToken(tenant, "confirmation", proof.userId)).token;
    await updateAuthSession(tenant, withStage(session, type, { ...proof, confirmation }));
  }
  return page(tenant, {
    title: "Thank you",
    body: html`<p>You can close this window and return to your app.</p>`,
    script: TELL_THE_CLIENT,
  });
}
