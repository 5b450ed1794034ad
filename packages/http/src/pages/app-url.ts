import { unescape } from "node:querystring";

/**
 * Whether a browser may be sent there at a stranger's word. A homeserver's own pages would show its trusted name and
 * then lead elsewhere. The host is not asked, since a tenant may answer for hosts that it does not list.
 */
export function isAppUrl(url: string): boolean {
  return URL.canParse(url) && !unescape(new URL(url).pathname).includes("/_matrix/");
}
