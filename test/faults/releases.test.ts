import { fixtures, testOpening } from "../releases/opening.ts";
import { START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { useLaterBuilds } from "../support/later-build.ts";

const buildWith = useLaterBuilds();
let deployment;
beforeAll(async () => {
  deployment = await startDeployment({ mode: "split", services: [] });
}, START_TIMEOUT_MS);
afterAll(() => deployment?.stop());

// One more migration, so that the way through migrations is taken even by the release that has just been made.
const program = () =>
  buildWith("reshape", "ALTER TABLE events ADD COLUMN later text; UPDATE events SET later = type");

describe.each(fixtures())("given what $version wrote, a later version", (fixture) => {
  describe.each(["database", "archives"])("from its %s", (from) => {
    testOpening(fixture, { from, deployment: () => deployment, program });
  });
});
