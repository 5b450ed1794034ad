// https://spec.matrix.org/v1.19/application-service-api/#server-admin-style-permissions
import { MatrixError, type RoomAlias, type UserId } from "@insula/protocol";
import { type ApplicationService, applicationServicesOf, type Tenant } from "@insula/tenants";

export function isReserved(tenant: Tenant, name: UserId | RoomAlias): boolean {
  return applicationServicesOf(tenant).some((service) => service.reserves(name));
}

/** Refuses a name that is kept for a service other than the caller, if the caller is a service at all. */
export function requireUnreserved(
  tenant: Tenant,
  name: UserId | RoomAlias,
  caller?: ApplicationService,
): void {
  if (caller?.reserves(name) !== true && isReserved(tenant, name)) {
    throw new MatrixError(400, "M_EXCLUSIVE", `${name} is reserved for an application service`);
  }
}

/** A service may create only names that are in its namespaces, and no one may create another's. */
export function requireCreatable(
  tenant: Tenant,
  name: UserId | RoomAlias,
  caller?: ApplicationService,
): void {
  if (caller !== undefined) requireCovered(caller, name);
  requireUnreserved(tenant, name, caller);
}

export function requireCovered(service: ApplicationService, name: UserId | RoomAlias): void {
  if (!service.covers(name)) {
    throw new MatrixError(
      400,
      "M_EXCLUSIVE",
      `${name} is outside the namespaces of this application service`,
    );
  }
}
