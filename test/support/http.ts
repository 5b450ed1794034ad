import * as http from "node:http";
import * as https from "node:https";

const agents = {
  "http:": new http.Agent({ keepAlive: true }),
  "https:": new https.Agent({ keepAlive: true, rejectUnauthorized: false }),
};

export interface Reply {
  status: number;
  /** Parsed if it is JSON, a string if it is text, and otherwise a Buffer. */
  body;
  bytes: Buffer;
  headers: http.IncomingHttpHeaders;
}

/** A template tag that percent-encodes its arguments: path`/rooms/${roomId}/join`. */
export function path(strings, ...values) {
  return String.raw({ raw: strings }, ...values.map(encodeURIComponent));
}

/**
 * Sends `target` exactly as it is written. A string or bytes go as the body unchanged, and anything else as JSON.
 * In `query`, an array repeats its parameter and an object becomes JSON.
 */
export function send(origin, method, target, { body, query, headers, token, signal } = {}): Promise<Reply> {
  const raw = body === undefined || typeof body === "string" || ArrayBuffer.isView(body);
  const payload = raw ? body : JSON.stringify(body);
  const { protocol } = new URL(origin);
  const options = {
    method,
    path: target + queryString(query, target.includes("?") ? "&" : "?"),
    agent: agents[protocol],
    signal,
    headers: {
      ...(!raw && { "content-type": "application/json" }),
      ...(payload !== undefined &&
        !headers?.["transfer-encoding"] && { "content-length": Buffer.byteLength(payload) }),
      ...(token && { authorization: `Bearer ${token}` }),
      ...headers,
    },
  };
  return new Promise((resolve, reject) => {
    const request = (protocol === "https:" ? https : http).request(origin, options, (response) => {
      readReply(response).then(resolve, reject);
    });
    request.on("error", reject).end(payload);
  });
}

async function readReply(response) {
  const bytes = Buffer.concat(await response.toArray());
  const type = response.headers["content-type"] ?? "";
  let body = bytes;
  if (type.startsWith("text/")) body = bytes.toString();
  else if (type.startsWith("application/json") && bytes.length > 0) body = JSON.parse(bytes.toString());
  return { status: response.statusCode, body, bytes, headers: { ...response.headers } };
}

function queryString(query = {}, separator) {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values]
      .flat()
      .filter((value) => value !== undefined)
      .map((value) => path`${name}=${typeof value === "object" ? JSON.stringify(value) : value}`),
  );
  return pairs.length === 0 ? "" : separator + pairs.join("&");
}

export function describeReply({ status, bytes }) {
  return `${status} ${bytes.toString().slice(0, 1000)}`;
}
