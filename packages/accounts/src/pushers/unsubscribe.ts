import { safeEqual } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";

export const UNSUBSCRIBE_PATH = "/_matrix/unsubscribe";

function macOf(tenant: Tenant, pusherId: string): string {
  return tenant.sealer.mac("unsubscribe", pusherId);
}

/** Whoever holds this link can delete the pusher, and do nothing else. */
export function unsubscribeUrl(tenant: Tenant, pusherId: string): string {
  return `${tenant.publicUrl}${UNSUBSCRIBE_PATH}?pusher=${pusherId}&mac=${macOf(tenant, pusherId)}`;
}

export function isUnsubscribeLink(tenant: Tenant, pusherId: string, mac: string): boolean {
  return safeEqual(mac, macOf(tenant, pusherId));
}
