import { deletePusher, isUnsubscribeLink, UNSUBSCRIBE_PATH } from "@insula/accounts/pushers";
import { type Endpoint, endpoint, ROOT } from "@insula/http";
import { html, page } from "@insula/http/pages";
import { z } from "zod";

/**
 * Opening the link changes nothing, because mail scanners open links too. A post needs no CSRF token: the link is
 * the secret, and mail programs post to it with no cookie. https://www.rfc-editor.org/rfc/rfc8058
 */
export const unsubscribe: Endpoint[] = (["GET", "POST"] as const).map((method) =>
  endpoint({
    method,
    path: UNSUBSCRIBE_PATH,
    under: ROOT,
    auth: "none",
    rateLimit: "account",
    query: z.object({ pusher: z.string().default(""), mac: z.string().default("") }),
    async handle({ tenant, query: { pusher, mac } }) {
      if (!isUnsubscribeLink(tenant, pusher, mac)) {
        const error = "This link is incomplete. Copy the whole of it from the email.";
        return page(tenant, { title: "That did not work", error, body: html``, status: 403 });
      }
      if (method === "GET") {
        const body = html`<p>You will get no more email about messages that you have missed.</p>
          <form method="post"><button>Unsubscribe</button></form>`;
        return page(tenant, { title: "Stop these emails?", body });
      }
      await deletePusher(tenant, pusher);
      const body = html`<p>You can turn them on again in your app's notification settings.</p>`;
      return page(tenant, { title: "Unsubscribed", body });
    },
  }),
);
