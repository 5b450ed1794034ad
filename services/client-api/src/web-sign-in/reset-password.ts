// An app that uses the OAuth 2.0 API has no screen of its own for a forgotten password.
import { setPassword } from "@insula/accounts/passwords";
import { reachableMedia } from "@insula/accounts/threepids";
import { limitRate } from "@insula/http";
import { form, html, page, pageEndpoints } from "@insula/http/pages";
import { notFound } from "@insula/protocol";
import { z } from "zod";
import { accountToReset } from "../account/password.ts";
import { THREEPID_STAGES } from "../interactive-auth/stages/threepid.ts";
import { checkNewPassword, newPassword, newPasswordFields, refusalOf, SIGN_OUT_BOX } from "./new-password.ts";
import { Next, RESET_PASSWORD } from "./paths.ts";
import { signBrowserIn } from "./signed-in.ts";
import { stagePages } from "./stages.ts";
import { resetsPasswords } from "./ways-in.ts";

const BY = { email: "email", msisdn: "text message" };

const steps = stagePages({
  path: `${RESET_PASSWORD}/steps`,
  name: "account/password",
  description: "reset your password",
  request: z.object({ password: z.string(), signOut: z.boolean(), next: z.string() }),
  async finish(visit, { password, signOut, next }, proof) {
    const userId = await accountToReset(visit.tenant, proof);
    await setPassword(visit.tenant, userId, password, signOut ? { except: [] } : { only: [] });
    return signBrowserIn(visit, userId, next);
  },
});

const firstPages = pageEndpoints({
  path: RESET_PASSWORD,
  input: z.object({ next: Next }),
  async handle(visit, { next }) {
    const { tenant, posted, address } = visit;
    if (!resetsPasswords(tenant)) throw notFound("This server cannot reset passwords: ask its administrator");
    const media = reachableMedia(tenant);
    const error = posted && (await refusalOf(() => checkNewPassword(tenant, posted)));
    const medium = media.find((each) => each === posted?.get("medium"));
    if (posted !== undefined && medium !== undefined && error === undefined) {
      await limitRate(tenant, "login", address);
      const request = { password: newPassword(posted), signOut: posted.has("sign_out"), next };
      return steps.begin(visit, [THREEPID_STAGES[medium]], request);
    }
    const buttons = media.map(
      (each) => html`<button name="medium" value="${each}">Confirm by ${BY[each]}</button>`,
    );
    return page(tenant, {
      title: "Reset your password",
      error,
      status: posted ? 400 : 200,
      body: form(visit, html`${newPasswordFields("New password")} ${SIGN_OUT_BOX} ${buttons}`),
    });
  },
});

export const resetPasswordPages = [...firstPages, ...steps.endpoints];
