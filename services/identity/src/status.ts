import { z } from "zod";
import { IDENTITY, operation } from "./requests/operation.ts";

/** r0.3.0 was the first with the v2 API. */
const VERSIONS = ["r0.3.0", ...Array.from({ length: 19 }, (_, index) => `v1.${index + 1}`)];

/** https://spec.matrix.org/v1.19/identity-service-api/#get_matrixidentityversions */
const versions = operation({
  method: "GET",
  path: "/versions",
  under: IDENTITY,
  auth: "none",
  input: z.unknown(),
  handle: () => ({ versions: VERSIONS }),
});

/** https://spec.matrix.org/v1.19/identity-service-api/#get_matrixidentityv2 */
const status = operation({
  method: "GET",
  path: "/v2",
  under: IDENTITY,
  auth: "none",
  input: z.unknown(),
  handle: () => ({}),
});

export const operations = [versions, status];
