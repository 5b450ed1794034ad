import type { ServiceName } from "./services.ts";

interface Route {
  readonly prefix: string;
  readonly service: ServiceName;
}

function routesTo(service: ServiceName, prefixes: readonly string[]): Route[] {
  return prefixes.map((prefix) => ({ prefix, service }));
}

/** A request goes to the service of the first prefix that its path starts with. */
export const ROUTES: readonly Route[] = [
  ...routesTo("sync", [
    ...["v3", "r0", "api/v1"].flatMap((version) =>
      ["sync", "events", "initialSync"].map((path) => `/_matrix/client/${version}/${path}`),
    ),
    "/_matrix/client/v4/sync",
    "/_matrix/client/unstable/org.matrix.simplified_msc3575/sync",
  ]),
  ...routesTo("media", ["/_matrix/media", "/_matrix/client/v1/media", "/_matrix/federation/v1/media"]),
  ...routesTo("federation-receiver", ["/_matrix/federation", "/_matrix/key"]),
  ...routesTo("identity", ["/_matrix/identity"]),
  ...routesTo("client-api", ["/"]),
].toSorted((a, b) => b.prefix.length - a.prefix.length);
