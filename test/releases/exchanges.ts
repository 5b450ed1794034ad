// An exchange is a request and what must be in its reply. A fixture's record.json holds lists of them.
import { hash } from "node:crypto";

/** They differ from one reply to the next. A token's form may change too, so long as the old ones are taken. */
const PASSING = /^(age|last_active_ago|last_seen_\w+|(next|prev)_batch|start|end|pos|valid_until_ts)$/;
/** The lists whose order means something. */
const ORDERED = /(^|\.)(chunk|timeline|(timeline|to_device)\.events|results|events_(before|after))$/;

/** `by` is "operator", "peer", or nothing for a client. */
export function ask(world, { by, tenant, method, target, token, query, body }) {
  if (by === "operator") return world.operator.request(method, target, { query, body });
  if (by === "peer") return world.peer.request(world.tenant(tenant), method, target, body);
  return world.tenant(tenant).request(method, target, { token, query, body });
}

/** The part of a reply that every later release must give too. */
export function lastingPartOf({ headers, body, bytes }) {
  const type = headers["content-type"];
  if (type.startsWith("application/json")) return lasting(body, "");
  return { type, disposition: headers["content-disposition"], sha256: hash("sha256", bytes) };
}

function lasting(value, path) {
  if (Array.isArray(value)) {
    const items = value.map((item) => lasting(item, `${path}[]`));
    const nameOf = (item) =>
      String(item?.event_id ?? item?.device_id ?? item?.pushkey ?? item?.type ?? JSON.stringify(item));
    return ORDERED.test(path) ? items : items.toSorted((a, b) => nameOf(a).localeCompare(nameOf(b), "en"));
  }
  if (value === null || typeof value !== "object") return value;
  const kept = Object.entries(value).filter(([key]) => !PASSING.test(key));
  return Object.fromEntries(kept.map(([key, inner]) => [key, lasting(inner, path ? `${path}.${key}` : key)]));
}

/** A reply may have fields that `reply` lacks. `holds` and `lacks` are text to look for anywhere in it. */
export function expectReply(got, { status = 200, reply, holds, lacks }) {
  const text = got.bytes.toString();
  expect({ status: got.status, text }).toMatchObject({ status });
  if (reply !== undefined) expect(lastingPartOf(got)).toMatchObject(reply);
  if (holds !== undefined) expect(text).toContain(holds);
  if (lacks !== undefined) expect(text).not.toContain(lacks);
}

/** A request by a user, or by anyone if `who` is a tenant. `rest` has `query`, `body` and what `expectReply` takes. */
export function exchange(about, who, method, target, rest = {}) {
  return { about, tenant: (who.server ?? who).name, token: who.token, method, target, ...rest };
}
