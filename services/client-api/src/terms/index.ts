import { findUser, hasAcceptedTerms, isConsentLink, updateUser } from "@insula/accounts";
import { form, html, page, pageEndpoints } from "@insula/http/pages";
import { forbidden, notFound, UserId } from "@insula/protocol";
import { z } from "zod";
import { termsFields } from "./documents.ts";

/** Where the `consent_uri` of an M_CONSENT_NOT_GIVEN leads. */
export const endpoints = pageEndpoints({
  path: "/_matrix/consent",
  input: z.object({ user: UserId, mac: z.string() }),
  async handle(visit, { user: userId, mac }) {
    const { tenant, posted } = visit;
    const termsVersion = tenant.settings.terms?.version;
    if (termsVersion === undefined) throw notFound("This server has no terms to accept");
    const user = isConsentLink(tenant, userId, mac) ? await findUser(tenant, userId) : undefined;
    if (user === undefined) throw forbidden("That link is not valid: open the one that your app shows");

    if (posted?.get("accept") === termsVersion) await updateUser(tenant, userId, { termsVersion });
    else if (!hasAcceptedTerms(tenant, user)) {
      return page(tenant, {
        title: "Accept the terms",
        error: posted && "Tick the box to accept the current terms",
        body: html`<p>To go on using <b>${userId}</b>, read and accept these.</p>
          ${form(visit, termsFields(visit))}`,
      });
    }
    return page(tenant, {
      title: "Thank you",
      body: html`<p>You have accepted the terms. Return to your app.</p>`,
    });
  },
});
