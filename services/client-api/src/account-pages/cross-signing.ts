// https://spec.matrix.org/v1.19/client-server-api/#oauth-authentication
import type { User } from "@insula/accounts";
import type { Reply } from "@insula/http";
import { html, page, type Visit } from "@insula/http/pages";
import { forbidden } from "@insula/protocol";
import { sql } from "@insula/store";
import { TELL_THE_CLIENT } from "../interactive-auth/complete.ts";
import { loadAuthSession } from "../interactive-auth/sessions.ts";
import type { Stage } from "../interactive-auth/stage.ts";
import { findOAuthSession } from "../oauth/sessions.ts";
import { ACCOUNT, ownUrl } from "../web-sign-in/paths.ts";
import { formAs } from "../web-sign-in/signed-in.ts";
import { type AccountQuery, ACTION, BACK } from "./action.ts";

/** The name that the upload of cross-signing keys gives to `requireInteractiveAuth`. */
const UPLOAD = "cross_signing_reset";
const APPROVAL_MINUTES = 10;

// An approval is kept apart from the authentication session, since some clients wait for it by sending their
// request again with no session.
const oauthStage: Stage = {
  type: "m.oauth",
  implicit: true,
  confirms: async (tenant, { userId }, operation, { deviceId }) =>
    operation === UPLOAD && (await findOAuthSession(tenant, userId, deviceId)) !== undefined,
  params: (tenant, { id }) => ({
    url: ownUrl(tenant, ACCOUNT, { action: ACTION.resetCrossSigning, session: id }).href,
  }),
  async attempt({ tenant }, { userId, binding }) {
    const approval = await tenant.db.first(sql`
      DELETE FROM cross_signing_approvals WHERE tenant_id = $tenant AND user_id = ${userId}
        AND coalesce(binding = ${binding}, true) AND expires_at > ${tenant.clock.now()} RETURNING 1`);
    return approval === undefined ? undefined : { userId };
  },
};

/** The second is its name in deployed clients (MSC4312). */
export const oauthStages: readonly Stage[] = [
  oauthStage,
  { ...oauthStage, type: "org.matrix.cross_signing_reset", implicit: false },
];

export async function resetCrossSigning(visit: Visit, user: User, query: AccountQuery): Promise<Reply> {
  const { tenant, posted } = visit;
  const { userId } = user;
  const session = query.session === undefined ? undefined : await loadAuthSession(tenant, query.session);
  if (session !== undefined && session.userId !== userId) {
    throw forbidden(`This page is signed in as ${userId}, and the request is for another account`);
  }
  if (posted === undefined) {
    return page(tenant, {
      title: "Reset your encryption identity?",
      body: html`<p>
          This lets an app replace the cross-signing keys of <b>${userId}</b>. Your other devices, and people
          who had verified you, will have to verify you again.
        </p>
        <p>If you did not just ask your app for this, close this page.</p>
        ${formAs(visit, user, html`<button class="danger">Allow the reset</button>`)} ${BACK}`,
    });
  }
  await tenant.db.run(sql`
    INSERT INTO cross_signing_approvals (tenant_id, user_id, binding, expires_at)
    VALUES ($tenant, ${userId}, ${session?.binding}, ${tenant.clock.now() + APPROVAL_MINUTES * 60_000})
    ON CONFLICT (tenant_id, user_id) DO UPDATE SET binding = excluded.binding, expires_at = excluded.expires_at`);
  return page(tenant, {
    title: "The reset is allowed",
    body: html`<p>Return to your app within ${APPROVAL_MINUTES} minutes to finish it.</p>`,
    script: TELL_THE_CLIENT,
  });
}
