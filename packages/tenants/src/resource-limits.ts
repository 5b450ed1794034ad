import { MatrixError } from "@insula/protocol";
import type { Tenant } from "./tenant.ts";

/** The spec requires one, so the tenant's other addresses stand in when none is set. */
export function adminContactOf({ settings, publicUrl }: Tenant): string {
  const email = settings.support?.contacts?.find((contact) => contact.email_address)?.email_address;
  return (
    settings.quotas.admin_contact ??
    (email && `mailto:${email}`) ??
    settings.support?.support_page ??
    publicUrl
  );
}

/** https://spec.matrix.org/v1.19/client-server-api/#common-error-codes */
export function resourceLimitExceeded(tenant: Tenant, limitType: string, message: string): MatrixError {
  return new MatrixError(403, "M_RESOURCE_LIMIT_EXCEEDED", message, {
    admin_contact: adminContactOf(tenant),
    limit_type: limitType,
  });
}
