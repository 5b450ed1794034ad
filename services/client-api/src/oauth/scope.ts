// https://spec.matrix.org/v1.19/client-server-api/#scope
import { OAuthError } from "./requests.ts";

const NAMESPACES = ["urn:matrix:client", "urn:matrix:org.matrix.msc2967.client"];
const DEVICE_ID = /^[!#-[\]-~]{1,255}$/;

export const API_SCOPES = NAMESPACES.map((namespace) => `${namespace}:api:*`);

export interface Scope {
  /** What is granted, spelt as the client spelt it. Tokens that mean nothing here are left out. */
  readonly text: string;
  readonly deviceId: string;
  readonly wantsIdToken: boolean;
}

export function parseScope(requested = ""): Scope {
  const granted = [...new Set(requested.split(" "))].filter(
    (token) => token === "openid" || API_SCOPES.includes(token) || deviceIdIn(token) !== undefined,
  );
  if (!granted.some((token) => API_SCOPES.includes(token))) {
    throw new OAuthError("invalid_scope", "The scope must hold urn:matrix:client:api:*");
  }
  const [deviceId, another] = new Set(granted.flatMap((token) => deviceIdIn(token) ?? []));
  if (deviceId === undefined || another !== undefined || !DEVICE_ID.test(deviceId)) {
    throw new OAuthError(
      "invalid_scope",
      "The scope must hold exactly one urn:matrix:client:device:<id>, with an id of 1 to 255 printable characters",
    );
  }
  return { text: granted.join(" "), deviceId, wantsIdToken: granted.includes("openid") };
}

function deviceIdIn(token: string): string | undefined {
  const prefix = NAMESPACES.map((namespace) => `${namespace}:device:`).find((each) => token.startsWith(each));
  return prefix && token.slice(prefix.length);
}
