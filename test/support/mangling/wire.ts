import { isJsonObject, stringifyJson } from "@insula/protocol";
import { send } from "../http.ts";

const PATIENCE_MS = 30_000;

let transactions = 0;

function inUrl(value) {
  const text = isJsonObject(value) ? stringifyJson(value) : String(value);
  return text.split("\ud800").map(encodeURIComponent).join("%ed%a0%80");
}

function pairsOf(fields = {}) {
  const pairs = Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().flatMap((value) => (value === undefined ? [] : `${name}=${inUrl(value)}`)),
  );
  return pairs.join("&");
}

/** A request has `params` and `query`; a `body`, a `form` or `raw` bytes; and perhaps `headers` and a `method`. */
export function onWire(
  route,
  { method = route.method, params, query, body, form, raw, headers },
  suffix = "",
) {
  const fill = (_, name) => inUrl(params[name]) + (name === "txnId" ? suffix : "");
  const target = `${route.path.replaceAll(/[:*](\w+)/g, fill)}?${pairsOf(query)}`;
  const text = form ? pairsOf(form) : body === undefined ? undefined : stringifyJson(body);
  return { method, target, body: raw ?? text, headers };
}

/** `credentials(method, target)` gives headers, which those of the request override. */
export function deliver(origin, route, request, credentials) {
  const { method, target, body, headers } = onWire(route, request, transactions++);
  return send(origin, method, target, {
    body,
    headers: { ...credentials(method, target), ...headers },
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
}

export const bearer = (token) => () => ({ authorization: `Bearer ${token}` });
