import { requireStanding, type User } from "@insula/accounts";
import { getProfile } from "@insula/accounts/profiles";
import { listThreepids } from "@insula/accounts/threepids";
import { limitRate, type Reply } from "@insula/http";
import { field, html, page, type Visit } from "@insula/http/pages";
import { stringAt } from "@insula/protocol";
import { changeProfile } from "../profiles/spread.ts";
import { formAs } from "../web-sign-in/signed-in.ts";
import { BACK } from "./action.ts";

export async function editProfile(visit: Visit, user: User): Promise<Reply> {
  const { tenant, posted } = visit;
  const { userId } = user;
  if (posted !== undefined) {
    requireStanding(tenant, user, { auth: "user", method: "PUT" });
    await limitRate(tenant, "profile", userId);
    await changeProfile(tenant, userId, {
      key: "displayname",
      value: posted.get("name")?.trim() || undefined,
    });
  }
  const [profile, contacts] = await Promise.all([getProfile(tenant, userId), listThreepids(tenant, userId)]);
  const name = field({ name: "name", label: "Display name", value: stringAt(profile, "displayname") });
  const addresses = contacts.map(
    ({ medium, address }) => html`<li>${medium === "msisdn" && "+"}${address}</li>`,
  );
  return page(tenant, {
    title: "Your profile",
    body: html`<p><b>${userId}</b></p>
      ${posted !== undefined && html`<p role="status">Saved.</p>`}
      ${formAs(visit, user, html`${name} <button>Save</button>`)}
      ${
        addresses.length > 0 &&
        html`<h2>Contact details</h2>
          <ul>
            ${addresses}
          </ul>`
      }
      <p>Change your picture in your app.</p>
      ${BACK}`,
  });
}
