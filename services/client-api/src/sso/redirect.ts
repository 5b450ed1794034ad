// https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3loginssoredirect
import { CLIENT, type Endpoint, type Reply } from "@insula/http";
import { page, pageEndpoints, redirect, type Visit } from "@insula/http/pages";
import { notFound } from "@insula/protocol";
import { z } from "zod";
import { Next, ownUrl, SIGN_IN, SIGN_UP, SSO_START } from "../web-sign-in/paths.ts";
import { providerLinks, takesPasswordSignUps } from "../web-sign-in/ways-in.ts";
import { beginAttempt } from "./attempts.ts";
import { handOverPath, RedirectUrl } from "./hand-over.ts";
import { offersSso, type Provider, providerOf } from "./providers.ts";

const FOUND = 302;

const redirectPages = pageEndpoints({
  path: ["/login/sso/redirect", "/login/sso/redirect/:idpId"],
  under: CLIENT,
  input: z.object({
    redirectUrl: RedirectUrl,
    idpId: z.string().optional(),
    action: z.string().optional(),
    "org.matrix.msc3824.action": z.string().optional(),
  }),
  handle(visit, { redirectUrl, idpId, action, "org.matrix.msc3824.action": unstableAction }) {
    const { tenant } = visit;
    if (!offersSso(tenant)) throw notFound("This server has no single sign-on: sign in with a password");
    const next = handOverPath(redirectUrl);
    if (idpId !== undefined) return toProvider(visit, providerOf(tenant, idpId), next);
    const { providers, preferred } = tenant.settings.sso;
    if (preferred) {
      const signingUp = (action ?? unstableAction) === "register" && takesPasswordSignUps(tenant);
      return redirect(ownUrl(tenant, signingUp ? SIGN_UP : SIGN_IN, { next }), FOUND);
    }
    const [first, second] = providers;
    if (first && !second) return toProvider(visit, first, next);
    return page(tenant, { title: "Choose how to sign in", body: providerLinks(tenant, next) });
  },
});

const startPages = pageEndpoints({
  path: SSO_START,
  input: z.object({ provider: z.string(), next: Next }),
  handle: async (visit, { provider, next }) =>
    redirect(await beginAttempt(visit, providerOf(visit.tenant, provider), { to: "sign in", next }), FOUND),
});

export const redirects: Endpoint[] = [...redirectPages, ...startPages].filter(
  ({ method }) => method === "GET",
);

/** The cookie must be set on the host that the provider will send the browser back to. */
async function toProvider(visit: Visit, provider: Provider, next: string): Promise<Reply> {
  const start = ownUrl(visit.tenant, SSO_START, { provider: provider.id, next });
  if (visit.request.headers.host !== start.host) return redirect(start, FOUND);
  return redirect(await beginAttempt(visit, provider, { to: "sign in", next }), FOUND);
}
