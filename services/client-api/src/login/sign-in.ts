import { DeviceId, DeviceName } from "@insula/accounts/devices";
import { createSession, type NewSession, type Session } from "@insula/accounts/sessions";
import type { Exchange } from "@insula/http";
import { z } from "zod";

/** What a login and a registration both say about the device. */
export const DeviceRequest = z.object({
  device_id: DeviceId.nullish(),
  initial_device_display_name: DeviceName.nullish(),
  refresh_token: z.boolean().nullish(),
});

export async function signIn(
  exchange: Exchange,
  user: Pick<NewSession, "userId" | "provided">,
  device: z.output<typeof DeviceRequest>,
): Promise<object> {
  const session = await createSession(exchange, {
    ...user,
    deviceId: device.device_id ?? undefined,
    deviceName: device.initial_device_display_name ?? undefined,
    refreshable: device.refresh_token ?? false,
  });
  return {
    ...tokensOf(session),
    user_id: session.userId,
    device_id: session.deviceId,
    home_server: exchange.tenant.serverName,
  };
}

export function tokensOf({ accessToken, refreshToken, expiresInMs }: Session): object {
  return { access_token: accessToken, refresh_token: refreshToken, expires_in_ms: expiresInMs };
}
