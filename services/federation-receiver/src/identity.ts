import { publishedKeys } from "@insula/federation";
import { endpoint, FEDERATION_V1, Reply, ROOT } from "@insula/http";
import { canonicalJson } from "@insula/protocol";
import manifest from "../../../package.json" with { type: "json" };

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixkeyv2server */
const serverKeys = endpoint({
  method: "GET",
  // Older servers name a key, and have always been given all.
  path: ["/_matrix/key/v2/server", "/_matrix/key/v2/server/:keyId"],
  under: ROOT,
  auth: "none",
  // Some servers check the signature against the text as it comes.
  handle: ({ tenant }) => Reply.jsonText(canonicalJson(publishedKeys(tenant))),
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1version */
const version = endpoint({
  method: "GET",
  path: "/version",
  under: FEDERATION_V1,
  auth: "none",
  handle: () => ({ server: { name: "Insula", version: manifest.version } }),
});

export const endpoints = [serverKeys, version];
