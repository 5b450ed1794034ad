import { limitRate } from "@insula/http";
import type { Page, Visit } from "@insula/http/pages";
import { UserId } from "@insula/protocol";
import { randomToken } from "@insula/runtime";
import { z } from "zod";
import { BrowserNotes } from "../web-sign-in/notes.ts";
import { authorisationUrl } from "./openid-connect.ts";
import type { Provider } from "./providers.ts";

/** Why the browser was sent to the provider. */
const Purpose = z.discriminatedUnion("to", [
  z.object({ to: z.literal("sign in"), next: z.string() }),
  z.object({ to: z.literal("confirm"), sessionId: z.string() }),
  z.object({ to: z.literal("connect"), userId: UserId }),
]);

/** A note's id is the `state` parameter. */
export const attempts = new BrowserNotes(
  "single sign-on",
  z.object({ providerId: z.string(), nonce: z.string(), verifier: z.string(), purpose: Purpose }),
);

/** For a form that leads to a provider, which may redirect anywhere. */
export const ONWARD_TO_PROVIDER: Page["allow"] = { "form-action": "https: http:" };

/** Gives the URL to send the browser to. */
export async function beginAttempt(
  visit: Visit,
  provider: Provider,
  purpose: z.output<typeof Purpose>,
): Promise<URL> {
  await limitRate(visit.tenant, "login", visit.address);
  const secrets = { nonce: randomToken(""), verifier: randomToken("") };
  const state = await attempts.leave(visit, { ...secrets, providerId: provider.id, purpose });
  return authorisationUrl(visit, provider, { ...secrets, state });
}
