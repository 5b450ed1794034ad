import { deactivateUser, type User } from "@insula/accounts";
import type { Reply } from "@insula/http";
import { html, page, type Visit } from "@insula/http/pages";
import { formAs } from "../web-sign-in/signed-in.ts";
import { BACK } from "./action.ts";

export async function deactivate(visit: Visit, user: User): Promise<Reply> {
  const { tenant, posted } = visit;
  if (posted?.has("sure")) {
    await deactivateUser(tenant, user.userId, { erase: posted.has("erase") });
    return page(tenant, {
      title: "Your account is deactivated",
      body: html`<p>You can close this page.</p>`,
    });
  }
  const fields = html`<label>
      <input type="checkbox" name="erase" />Also erase my profile, and hide my messages from those who join
      later
    </label>
    <label><input type="checkbox" name="sure" required />I understand that this cannot be undone</label>
    <button class="danger">Deactivate</button>`;
  return page(tenant, {
    title: "Deactivate your account?",
    error: posted && "Tick the box to show that you are sure",
    status: posted ? 400 : 200,
    body: html`<p>
        <b>${user.userId}</b> will be signed out everywhere and will leave every room. No one can use the name
        again.
      </p>
      ${formAs(visit, user, fields)} ${BACK}`,
  });
}
