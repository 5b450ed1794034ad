import { useBridge } from "../support/bridge.ts";
import { usePushGateway } from "../support/gateways.ts";
import { START_TIMEOUT_MS } from "../support/index.ts";
import { withServers } from "../support/servers.ts";
import { buildWithout, SAFEGUARDS } from "./storm/safeguards.ts";
import { Scene } from "./storm/scene.ts";
import { runStorm } from "./storm/storm.ts";

const { INSULA_FAULT_SEED: seed = "1", INSULA_FAULTS } = process.env;
const count = INSULA_FAULTS === undefined ? undefined : Number(INSULA_FAULTS);
const TIMEOUT_MS = 600_000 + (count ?? 0) * 10_000;

function useScene(build) {
  const [bridge, gateway] = [useBridge("storm"), usePushGateway()];
  const scene = new Scene();
  beforeAll(async () => scene.start({ bridge, gateway, program: await build?.() }), START_TIMEOUT_MS);
  afterAll(() => scene.stop(), START_TIMEOUT_MS);
  return scene;
}

withServers("Insula", () => {
  const scene = useScene();

  test(
    `loses nothing, repeats nothing and recovers unaided in a storm of faults (seed ${seed})`,
    async () => {
      const { complaints, ...counts } = await runStorm(scene, { seed, count });
      if (!scene.disk.canFill)
        process.stderr.write("Only root can mount a disk to fill: that fault was left out.\n");
      if (count !== undefined) process.stderr.write(`${JSON.stringify(counts, null, 2)}\n`);
      expect(complaints).toEqual([]);
    },
    TIMEOUT_MS,
  );
});

withServers("a build without its safeguards", () => {
  const scene = useScene(() => buildWithout(SAFEGUARDS));

  test(
    `is caught by the storm: ${SAFEGUARDS.map(({ name }) => name).join("; ")}`,
    async () => {
      const only = SAFEGUARDS.flatMap(({ faults }) => faults);
      const { complaints } = await runStorm(scene, { seed, only, atOnce: 1, settleMs: 0 });
      expect(complaints).toEqual(
        expect.arrayContaining(SAFEGUARDS.map(({ complaint }) => expect.stringMatching(complaint))),
      );
    },
    TIMEOUT_MS,
  );
});
