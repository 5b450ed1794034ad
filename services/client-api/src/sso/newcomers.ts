import { seedProfileStatement } from "@insula/accounts/profiles";
import { canonicalEmail, findThreepidOwner } from "@insula/accounts/threepids";
import { forbidden, type UserId } from "@insula/protocol";
import type { Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import type { Proof } from "../interactive-auth/sessions.ts";
import { storeRegistration } from "../registration/store.ts";
import { connectStatement, explainConnected, Identity } from "./identities.ts";
import { type Provider, takesNewcomers } from "./providers.ts";

/** Someone whom a provider has vouched for, and who has no account yet. */
export const Newcomer = Identity.extend({
  providerId: z.string(),
  claimedName: z.string().optional(),
  displayName: z.string().optional(),
  email: z.string().optional(),
});

export type Newcomer = z.output<typeof Newcomer>;

export function requireWelcome(tenant: Tenant, provider: Provider): void {
  if (takesNewcomers(tenant, provider)) return;
  const { name } = provider;
  throw forbidden(
    `No account here is connected to that ${name} sign-in, and registration is closed. ` +
      `If you have an account, sign in to it another way and connect ${name} on your account page.`,
  );
}

export async function createNewcomer(
  tenant: Tenant,
  localpart: string,
  newcomer: Newcomer,
  proof: Proof,
): Promise<UserId> {
  const { displayName } = newcomer;
  const alongside = (userId: UserId): Statement[] => [
    connectStatement(userId, newcomer),
    ...(displayName === undefined ? [] : [seedProfileStatement(userId, displayName)]),
  ];
  const email = proof.email ?? (await unclaimedEmail(tenant, newcomer));
  try {
    return await storeRegistration(tenant, { localpart, alongside }, { ...proof, email });
  } catch (error) {
    throw explainConnected(error);
  }
}

async function unclaimedEmail(tenant: Tenant, { email }: Newcomer): Promise<string | undefined> {
  if (email === undefined) return undefined;
  const address = canonicalEmail(email);
  return (await findThreepidOwner(tenant, { medium: "email", address })) ? undefined : address;
}
