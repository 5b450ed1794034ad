import { launch } from "../support/command.ts";
import { START_TIMEOUT_MS } from "../support/deployment.ts";
import { useStartCommand } from "../support/start-command.ts";

const scratch = useStartCommand();

test(
  "every operation of the client-server, server-server and identity APIs is routed",
  async () => {
    const tool = process.env.SPEC_COVERAGE_TOOL;
    if (tool === undefined) throw new Error("Set SPEC_COVERAGE_TOOL: see docs/testing.md");
    const server = await scratch.start(["--identity", "--no-rate-limits"]);

    const { status, stdout } = await launch([tool, server.url]).ended;

    expect(stdout).toMatch(/^(\d+) of \1 operations are routed\n$/);
    expect(status).toBe(0);
  },
  START_TIMEOUT_MS,
);
