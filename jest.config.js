import { availableParallelism } from "node:os";

const shared = {
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2023" } }] },
  modulePathIgnorePatterns: ["<rootDir>/(data|dist)/"],
  setupFilesAfterEnv: ["<rootDir>/test/support/matchers.ts"],
};

const withStack = {
  ...shared,
  globalSetup: "<rootDir>/test/support/stack/global-setup.js",
  globalTeardown: "<rootDir>/test/support/stack/global-teardown.js",
};

const inFolder = (name, base = withStack) => ({
  ...base,
  displayName: name,
  testMatch: [`<rootDir>/test/${name}/**/*.test.ts`],
});

const unit = {
  ...shared,
  displayName: "unit",
  testMatch: ["<rootDir>/**/*.test.ts"],
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/test/(e2e|faults|interop|containers)/"],
};

const SUITES = {
  standard: [unit, inFolder("e2e")],
  faults: [inFolder("faults")],
  interop: [inFolder("interop")],
  containers: [inFolder("containers", shared)],
  "release-fixture": [{ ...shared, testMatch: ["<rootDir>/test/releases/writing/write.ts"] }],
};

export default {
  projects: SUITES[process.env.INSULA_TEST_SUITE ?? "standard"],
  testTimeout: 30_000,
  // A test mostly waits for the servers, so jest's own choice, one less than the cores, leaves them idle.
  maxWorkers: Math.min(availableParallelism(), 4),
};
