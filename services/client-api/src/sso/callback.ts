// https://spec.matrix.org/v1.19/client-server-api/#handling-the-callback-from-the-authentication-server
import { limitRate, type Reply } from "@insula/http";
import { pageEndpoints, redirect, type Visit } from "@insula/http/pages";
import { forbidden, type UserId } from "@insula/protocol";
import { z } from "zod";
import { completeStage } from "../interactive-auth/complete.ts";
import { loadAuthSession } from "../interactive-auth/sessions.ts";
import { ACCOUNT, ownUrl } from "../web-sign-in/paths.ts";
import { welcome } from "../web-sign-in/sign-up.ts";
import { activeUser, signBrowserIn, signedInUser } from "../web-sign-in/signed-in.ts";
import { attempts } from "./attempts.ts";
import { mapClaims, requireClaims } from "./claims.ts";
import {
  connectStatement,
  explainConnected,
  findIdentityOwner,
  type Identity,
  issuerOf,
} from "./identities.ts";
import { requireWelcome } from "./newcomers.ts";
import { CALLBACK, redeemCode } from "./openid-connect.ts";
import { providerOf } from "./providers.ts";
import { ssoStage } from "./stage.ts";

export const callbackPages = pageEndpoints({
  path: CALLBACK,
  input: z.object({ state: z.string(), error: z.string().optional() }),
  async handle(visit, { state, error }) {
    const { tenant, address } = visit;
    const { providerId, purpose, ...secrets } = await attempts.take(visit, state);
    const provider = providerOf(tenant, providerId);
    if (error !== undefined) throw forbidden(`${provider.name} did not sign you in (${error.slice(0, 60)})`);
    const { subject, claims } = await redeemCode(visit, provider, { ...secrets, state });
    requireClaims(provider, claims);
    const identity = { issuer: issuerOf(provider), subject };
    if (purpose.to === "connect") return connect(visit, purpose.userId, identity);

    const owner = await findIdentityOwner(tenant, identity);
    if (purpose.to === "confirm") return confirm(visit, purpose.sessionId, owner);
    if (owner !== undefined) return signBrowserIn(visit, owner, purpose.next);
    requireWelcome(tenant, provider);
    await limitRate(tenant, "registration", address);
    const newcomer = { ...identity, ...mapClaims(provider, claims), providerId };
    return welcome(visit, newcomer, purpose.next, provider.pick_name);
  },
});

async function confirm(visit: Visit, sessionId: string, owner: UserId | undefined): Promise<Reply> {
  const session = await loadAuthSession(visit.tenant, sessionId);
  if (owner === undefined || owner !== session.userId) {
    throw forbidden(`You signed in as someone other than ${session.userId}, so nothing was confirmed`);
  }
  await activeUser(visit, owner);
  return completeStage(visit.tenant, session, ssoStage.type, { userId: owner });
}

async function connect(visit: Visit, userId: UserId, identity: Identity): Promise<Reply> {
  const { tenant } = visit;
  if ((await signedInUser(visit))?.userId !== userId)
    throw forbidden(`You are no longer signed in as ${userId}`);
  try {
    await tenant.db.run(connectStatement(userId, identity));
  } catch (error) {
    throw explainConnected(error);
  }
  return redirect(ownUrl(tenant, ACCOUNT));
}
