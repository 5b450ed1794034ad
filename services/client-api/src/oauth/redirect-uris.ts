// https://spec.matrix.org/v1.19/client-server-api/#redirect-uri-validation
import { isAppUrl } from "@insula/http/pages";

const LOOPBACK_PORT = /^(http:\/\/(?:localhost|127\.0\.0\.1|\[::1\]))(:\d{1,5})?(?=[/?]|$)/;

/** Whether `uri` is a web page on the client's host, or on a subdomain of it. */
export function isClientPage(uri: string, clientUri: string): boolean {
  const { protocol, username, password, hostname } = new URL(uri);
  const withinHost = `.${hostname}`.endsWith(`.${new URL(clientUri).hostname}`);
  return protocol === "https:" && username === "" && password === "" && withinHost;
}

export function mayRegister(uri: string, clientUri: string, applicationType: "web" | "native"): boolean {
  // A URL parser drops white space, so what was checked would differ from what was registered.
  if (/[^!-~]|#/.test(uri) || !isAppUrl(uri)) return false;
  if (isClientPage(uri, clientUri)) return true;
  if (applicationType === "web") return false;
  const loopback = LOOPBACK_PORT.exec(uri);
  return loopback === null ? isPrivateUse(uri, clientUri) : loopback[2] === undefined;
}

/** A native client listens on whichever port is free. Anything else must match exactly. */
export function isRegistered(uri: string, registered: readonly string[]): boolean {
  return isAppUrl(uri) && registered.includes(uri.replace(LOOPBACK_PORT, "$1"));
}

/** The dot keeps a host with one label, such as `https://javascript`, from claiming a browser's own scheme. */
function isPrivateUse(uri: string, clientUri: string): boolean {
  const scheme = new URL(uri).protocol.slice(0, -1);
  const reversed = new URL(clientUri).hostname.split(".").toReversed().join(".");
  const hasAuthority = uri.startsWith("//", scheme.length + 1);
  return scheme.includes(".") && `${scheme}.`.startsWith(`${reversed}.`) && !hasAuthority;
}
