import { field, form, html, page, pageEndpoints } from "@insula/http/pages";
import { invalidParam, isUserId, MatrixError, notFound } from "@insula/protocol";
import { requireService } from "../requests/operation.ts";
import { deliver } from "./delivery.ts";
import { headline } from "./details.ts";
import { signUpHint } from "./email.ts";
import { keyOf, Link, PAGE_PATH, webClientUrl } from "./links.ts";
import { findInvitation } from "./storage.ts";

/** Where the email leads. It serves people whose app knows nothing of identity servers. */
export const invitationPage = pageEndpoints({
  path: PAGE_PATH,
  rateLimit: "login",
  input: Link,
  async handle(visit, link) {
    const { tenant, posted } = visit;
    requireService(tenant);
    const invitation = await findInvitation(tenant, link.token);
    if (invitation?.publicKey !== keyOf(link).publicKey) {
      throw notFound("That invitation has expired, or its link is incomplete: ask for another");
    }
    const sent = {
      title: "The invitation is on its way",
      body: html`<p>Open your Matrix app to accept it.</p>`,
    };
    if (invitation.delivered) {
      const body = html`<p>
        It has been sent to a Matrix account. If that is yours, open your app to accept it.
      </p>`;
      return page(tenant, { title: "This invitation has been used", body });
    }

    const userId = posted?.get("user_id")?.trim();
    let refusal: MatrixError | undefined;
    try {
      if (posted !== undefined) {
        if (!isUserId(userId)) throw invalidParam("Give your whole Matrix ID, such as @ann:example.org");
        await deliver(visit, invitation, userId);
        return page(tenant, sent);
      }
    } catch (error) {
      if (!(error instanceof MatrixError)) throw error;
      refusal = error;
    }

    const client = webClientUrl(tenant, invitation, link);
    const hint = signUpHint(tenant);
    const fields = html`${field({ name: "user_id", label: "Your Matrix ID, such as @ann:example.org", value: userId })}
      <button>Send the invitation to my account</button>`;
    return page(tenant, {
      title: "You are invited",
      error: refusal?.message,
      status: refusal?.status,
      body: html`<p>${headline(invitation)}.</p>
        ${form(visit, fields)}
        ${client !== undefined && html`<a class="button secondary" href="${client}">Open it in your browser</a>`}
        ${hint !== undefined && html`<p>${hint}</p>`}`,
    });
  },
});
