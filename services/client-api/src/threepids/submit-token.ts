import {
  CONFIRM_PATH,
  describeValidation,
  REQUESTS,
  submitValidationToken,
} from "@insula/accounts/threepids";
import { endpoint, ROOT } from "@insula/http";
import { form, html, page, pageEndpoints } from "@insula/http/pages";
import { z } from "zod";

export const SUBMIT_CODE_PATH = "/_matrix/validate/msisdn";

const Submission = z.object({ sid: z.string(), client_secret: z.string(), token: z.string() });

/** The `submit_url`: https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv2validatemsisdnsubmittoken */
export const submitCode = endpoint({
  method: "POST",
  path: SUBMIT_CODE_PATH,
  under: ROOT,
  auth: "none",
  rateLimit: "login",
  body: Submission,
  async handle({ tenant, body }) {
    await submitValidationToken(tenant, { sid: body.sid, clientSecret: body.client_secret }, body.token);
    return { success: true };
  },
});

/** Opening the link confirms nothing, because mail scanners open links too. */
export const confirmEmail = pageEndpoints({
  path: CONFIRM_PATH,
  input: Submission,
  async handle(visit, { sid, client_secret: clientSecret, token }) {
    const { tenant, posted } = visit;
    const { purpose, address, nextLink } = await describeValidation(tenant, { sid, clientSecret });
    if (posted === undefined) {
      return page(tenant, {
        title: purpose === "account/password" ? "Reset your password" : "Confirm your address",
        body: html`<p>
            This link was sent to <b>${address}</b> because someone asked to ${REQUESTS[purpose]}.
          </p>
          <p>If it was not you, close this page and nothing will change.</p>
          ${form(visit, html`<button>It was me</button>`)}`,
      });
    }
    await submitValidationToken(tenant, { sid, clientSecret }, token);
    // Anyone can choose `next_link`, so the user sees where it leads before going there.
    const onward =
      nextLink !== null && html`<a class="button" href="${nextLink}">Go on to ${new URL(nextLink).host}</a>`;
    return page(tenant, {
      title: "Confirmed",
      body: html`<p>Return to your app to finish.</p>
        ${onward}`,
    });
  },
});
