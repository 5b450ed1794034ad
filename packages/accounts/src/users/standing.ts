// https://spec.matrix.org/v1.19/client-server-api/#account-moderation
import type { Endpoint } from "@insula/http";
import { forbidden, MatrixError, type UserId } from "@insula/protocol";
import { safeEqual } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import { isReserved } from "../application-services/namespaces.ts";
import type { User } from "./users.ts";

/** Refuses an account that may not sign in. */
export function requireActive(user: User): void {
  if (user.deactivated) throw new MatrixError(403, "M_USER_DEACTIVATED", "This account has been deactivated");
  if (user.locked)
    throw new MatrixError(401, "M_USER_LOCKED", "This account is locked", { soft_logout: true });
}

export function requireStanding(
  tenant: Tenant,
  user: User,
  { auth, method, evenIf }: Pick<Endpoint, "auth" | "method" | "evenIf">,
): void {
  if (evenIf !== "locked") requireActive(user);
  if (auth === "admin" && !user.admin) throw forbidden("Only a server administrator may do this");
  if (evenIf !== undefined || method === "GET") return;
  if (user.suspended) {
    throw new MatrixError(403, "M_USER_SUSPENDED", "You cannot do this while your account is suspended");
  }
  // There is no one behind an application service's own users to accept the terms.
  if (
    tenant.settings.terms?.enforce &&
    auth !== "admin" &&
    !hasAcceptedTerms(tenant, user) &&
    !isReserved(tenant, user.userId)
  ) {
    const url = consentUrl(tenant, user.userId);
    throw new MatrixError(403, "M_CONSENT_NOT_GIVEN", `Accept this server's terms to go on: ${url}`, {
      consent_uri: url,
    });
  }
}

export function hasAcceptedTerms(tenant: Tenant, user: User): boolean {
  return user.termsVersion === tenant.settings.terms?.version;
}

/** Whoever holds this link can accept the terms for the user. */
function consentUrl(tenant: Tenant, userId: UserId): string {
  const query = new URLSearchParams({ user: userId, mac: tenant.sealer.mac("consent", userId) });
  return `${tenant.publicUrl}/_matrix/consent?${query.toString()}`;
}

export function isConsentLink(tenant: Tenant, userId: UserId, mac: string): boolean {
  return safeEqual(mac, tenant.sealer.mac("consent", userId));
}
