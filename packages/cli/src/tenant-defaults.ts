import type { Settings } from "@insula/runtime";
import type { TenantSettingsInput } from "@insula/tenants";
import { urlOf } from "./server/listeners.ts";

export function tenantDefaults(settings: Settings, serverName: string): TenantSettingsInput {
  const { openRegistration, rateLimits, listen: host, port } = settings;
  const local = serverName === settings.serverName && /^localhost(?::\d+)?$/.test(serverName);
  return {
    ...(openRegistration && { registration: "open" }),
    ...(settings.identity && { identity: true }),
    ...(!rateLimits && { rate_limits: false }),
    ...(local && { public_url: urlOf({ host, port }) }),
  };
}
