import { checkPasswordPolicy } from "@insula/accounts/passwords";
import { field, type Html, html } from "@insula/http/pages";
import { invalidParam, MatrixError } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

export const SIGN_OUT_BOX = html`<label>
  <input type="checkbox" name="sign_out" checked />Sign out all my devices. Encrypted messages that are in no
  key backup will be lost.
</label>`;

export function newPasswordFields(label: string): Html {
  const secret = { type: "password", autocomplete: "new-password" } as const;
  return html`${field({ ...secret, name: "password", label })}
  ${field({ ...secret, name: "again", label: `${label} again` })}`;
}

export function checkNewPassword({ settings }: Tenant, posted: URLSearchParams): void {
  if (newPassword(posted) !== posted.get("again")) throw invalidParam("The two passwords differ");
  checkPasswordPolicy(settings.password_policy, newPassword(posted));
}

export function newPassword(posted: URLSearchParams): string {
  return posted.get("password") ?? "";
}

/** What the user must mend in a form, if anything. */
export async function refusalOf(check: () => unknown): Promise<string | undefined> {
  try {
    await check();
    return undefined;
  } catch (error) {
    if (error instanceof MatrixError && error.status === 400) return error.message;
    throw error;
  }
}
