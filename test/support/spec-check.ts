import { readFileSync } from "node:fs";
import { describeReply } from "./http.ts";

const STANDARD_ERROR = {
  type: "object",
  required: ["errcode", "error"],
  properties: { errcode: { type: "string", pattern: "^[A-Z][A-Z0-9_.]+$" }, error: { type: "string" } },
};

let loading;

/** Throws if `MATRIX_SPEC` names the spec's operations and the reply does not fit its own. */
export async function checkAgainstSpec(method, target, reply) {
  if (!process.env.MATRIX_SPEC) return;
  loading ??= specChecker(JSON.parse(readFileSync(process.env.MATRIX_SPEC, "utf8")));
  (await loading)(method, target, reply);
}

export async function specChecker(operations) {
  const { Ajv2020 } = await import("ajv/dist/2020.js");
  // ajv keeps what it compiles, by schema.
  const ajv = new Ajv2020({ strict: false, validateFormats: false, validateSchema: false, meta: false });
  const routes = operations.map((operation) => ({ ...operation, pattern: patternOf(operation.path) }));

  return (method, target, reply) => {
    const path = target.split("?")[0].replace(/^(\/_matrix\/\w+)\/r0\//, "$1/v3/");
    if (method === "HEAD" || method === "OPTIONS" || !/^\/(_matrix|\.well-known\/matrix)\//.test(path))
      return;
    const matching = routes.filter((route) => route.method === method && route.pattern.test(path));
    // Of the spec's operations, only a GET of submitToken answers with a page.
    if ((matching.length === 0 || path.endsWith("/submitToken")) && isPage(reply)) return;
    const faults = (matching.length > 0 ? matching : [{}]).map((operation) => {
      const broken = schemasFor(operation, reply).find((schema) => !ajv.validate(schema, reply.body));
      return broken && ajv.errorsText(ajv.errors, { dataVar: "body" });
    });
    if (faults.every(Boolean)) {
      throw new Error(`${method} ${path} breaks the spec: ${faults[0]}, in ${describeReply(reply)}`);
    }
  };
}

function schemasFor({ responses = {}, path = "" }, reply) {
  // The spec offers "an object" or "an event" for a piece of state, and an event is both.
  const declared = responses[reply.status]?.oneOf
    ? { anyOf: responses[reply.status].oneOf }
    : responses[reply.status];
  // A download is whatever was uploaded, and a 502 in plain text is the proxy's own.
  if (reply.status < 400 && /\/(download|thumbnail)\//.test(path)) return [];
  if (reply.status === 502 && !isJson(reply)) return [];
  const asksForAuth = reply.status === 401 && Array.isArray(reply.body?.flows);
  return [reply.status >= 400 && !asksForAuth && STANDARD_ERROR, declared].filter(Boolean);
}

/** One of the server's own pages for a browser. A framework's error page has no such policy. */
function isPage({ headers }) {
  return headers["content-security-policy"]?.includes("form-action");
}

function isJson({ headers }) {
  return headers["content-type"]?.startsWith("application/json");
}

/** An empty state key may be left out, along with its slash. */
function patternOf(template) {
  const source = template
    .trim()
    .replaceAll(".", "\\.")
    .replace("/{stateKey}", "(?:/[^/]*)?")
    .replaceAll(/{\w+}/g, "[^/]+");
  return new RegExp(`^${source}$`);
}
