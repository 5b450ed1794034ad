import type { User } from "@insula/accounts";
import type { Reply } from "@insula/http";
import { type Html, html, page, type Page, type Visit } from "@insula/http/pages";
import { formAs, signOutButton } from "../web-sign-in/signed-in.ts";
import { type Client, clientName } from "./clients.ts";

/** A client's logo is never shown: it would prove nothing, and fetching it would tell the client who is here. */
export function askConsent(
  visit: Visit,
  user: User,
  client: Client,
  details: Html,
  allow?: Page["allow"],
): Reply {
  const documents = [
    link(client.tos_uri, "Its terms of service"),
    link(client.policy_uri, "Its privacy policy"),
  ];
  const buttons = html`<button name="decision" value="allow">Allow</button>
    <button name="decision" value="deny" class="secondary">Deny</button>`;
  return page(visit.tenant, {
    title: "Allow this app to use your account?",
    allow,
    body: html`<p>
        An app that says it is <b><bdi>${clientName(client)}</bdi></b
        >, from <b>${new URL(client.client_uri).hostname}</b>, asks for full access to <b>${user.userId}</b>.
        It will be able to read and send messages as you.
      </p>
      ${details} ${documents} ${formAs(visit, user, buttons)} ${signOutButton(visit, "Use another account")}`,
  });
}

export function wasAllowed(posted: URLSearchParams): boolean {
  return posted.get("decision") === "allow";
}

function link(url: string | undefined, text: string): Html | false {
  return url !== undefined && html`<p><a href="${url}" target="_blank" rel="noreferrer">${text}</a></p>`;
}
