/** Top to bottom. Code may import only from the layers below its own. */
const LAYERS = [
  ["packages/cli", "packages/console"],
  ["services"],
  ["packages/operator"],
  ["packages/federation"],
  ["packages/media"],
  ["packages/rooms"],
  ["packages/accounts"],
  ["packages/http"],
  ["packages/tenants"],
  ["packages/store", "packages/bus", "packages/cache"],
  ["packages/runtime"],
  ["packages/protocol"],
];

const DRIVERS = {
  "packages/store": ["pg", "typeorm"],
  "packages/bus": ["nats"],
  "packages/cache": ["redis"],
};

const SOURCE = "^(packages|services)/";
const TESTS = "\\.test\\.ts$";

const within = (folders) => `^(${folders.join("|")})/`;
const library = (names) => `(^|/)node_modules/(${names.join("|")})/`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

// Cycles are left to oxlint's import/no-cycle: the swc parser cannot tell which imports are only types.
export default {
  forbidden: [
    ...LAYERS.flatMap((layer, depth) =>
      layer.map((folder) =>
        forbid(
          "imports-point-down",
          { path: within([folder]) },
          { path: SOURCE, pathNot: within([folder, ...LAYERS.slice(depth + 1).flat()]) },
        ),
      ),
    ),
    forbid("every-package-has-a-layer", { path: SOURCE, pathNot: within(LAYERS.flat()) }, {}),
    forbid(
      "services-are-apart",
      { path: "^services/([^/]+)/" },
      { path: "^services/", pathNot: "^services/$1/" },
    ),
    forbid(
      "packages-are-entered-by-name",
      { path: "^((?:packages|services)/[^/]+)/" },
      { path: SOURCE, pathNot: "^$1/", dependencyTypes: ["local"] },
    ),
    ...Object.entries(DRIVERS).map(([owner, drivers]) =>
      forbid("drivers-have-one-owner", { pathNot: [within([owner]), TESTS] }, { path: library(drivers) }),
    ),
    forbid(
      "requests-leave-by-the-egress",
      { path: SOURCE, pathNot: ["^packages/http/src/egress/", TESTS] },
      { path: library(["undici"]) },
    ),
    forbid(
      "protocol-does-no-io",
      { path: "^packages/protocol/", pathNot: TESTS },
      {
        pathNot: [
          "^packages/protocol/",
          "^(node:)?(buffer|crypto|timers/promises)$",
          library(["zod", "libsodium-wrappers"]),
        ],
      },
    ),
    forbid(
      "the-console-uses-only-the-api",
      { path: "^packages/console/" },
      { path: SOURCE, pathNot: "^packages/console/" },
    ),
    forbid("source-imports-no-tests", { pathNot: TESTS }, { path: ["^test/", TESTS] }),
    forbid("imports-resolve", { pathNot: TESTS }, { couldNotResolve: true }),
  ],
  options: {
    // TypeScript 7 has no JavaScript API to parse with.
    parser: "swc",
    doNotFollow: { path: ["node_modules", "^test/"] },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
