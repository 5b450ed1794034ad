import type { User } from "@insula/accounts";
import { setPassword } from "@insula/accounts/passwords";
import type { Reply } from "@insula/http";
import { html, page, type Visit } from "@insula/http/pages";
import { forbidden } from "@insula/protocol";
import {
  checkNewPassword,
  newPassword,
  newPasswordFields,
  refusalOf,
  SIGN_OUT_BOX,
} from "../web-sign-in/new-password.ts";
import { formAs } from "../web-sign-in/signed-in.ts";
import { BACK } from "./action.ts";

export function usesPassword({ tenant }: Visit, user: User): boolean {
  return tenant.settings.password_login && user.hasPassword;
}

export async function changePassword(visit: Visit, user: User): Promise<Reply> {
  const { tenant, posted } = visit;
  if (!usesPassword(visit, user)) throw forbidden("Your account signs in without a password");
  const error = posted && (await refusalOf(() => checkNewPassword(tenant, posted)));
  if (posted !== undefined && error === undefined) {
    await setPassword(
      tenant,
      user.userId,
      newPassword(posted),
      posted.has("sign_out") ? { except: [] } : { only: [] },
    );
    return page(tenant, { title: "Your password is changed", body: BACK });
  }
  const fields = html`${newPasswordFields("New password")} ${SIGN_OUT_BOX} <button>Change password</button>`;
  return page(tenant, {
    title: "Change your password",
    error,
    status: posted ? 400 : 200,
    body: html`${formAs(visit, user, fields)} ${BACK}`,
  });
}
