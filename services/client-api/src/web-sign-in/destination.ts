import type { Page } from "@insula/http/pages";

/** The part of a client's URL that says who receives it. A user name or a path could be made to mislead. */
export function describeDestination({ protocol, host }: URL): string {
  return /^https?:$/.test(protocol) ? host : `An app on this device (${protocol.slice(0, -1)})`;
}

/** For a form that ends at a client, which may redirect further. A parsed scheme cannot break out of a CSP. */
export function onwardTo({ protocol }: URL): Page["allow"] {
  return { "form-action": [...new Set([protocol, "https:"])].join(" ") };
}
