import { ServerName } from "@insula/protocol";
import { z } from "zod";

const Patterns = z.array(
  z.string().regex(/^[\w.:*?[\]-]{1,261}$/, "must be a server name, in which * and ? are wildcards"),
);

/** See docs/federation-peers.md. */
export const FederationSettings = z.strictObject({
  allow: Patterns.default(["*"]),
  deny: Patterns.default([]),
  trusted_notaries: z.array(ServerName).max(5).default([]),
});
