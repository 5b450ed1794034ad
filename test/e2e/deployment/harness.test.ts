import { once } from "node:events";
import { appendFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { dirname } from "node:path";
import { launch, ROOT } from "../../support/command.ts";
import { Homeserver } from "../../support/homeserver.ts";
import { send } from "../../support/http.ts";
import { eventually, START_TIMEOUT_MS, startDeployment } from "../../support/index.ts";

(process.env.MATRIX_SPEC ? test : test.skip)(
  "the test client refuses a reply that breaks the spec",
  async () => {
    const liar = createServer((_, response) => {
      response
        .writeHead(200, { "content-type": "application/json", connection: "close" })
        .end('{"user_id":7}');
    });
    await once(liar.listen(0, "127.0.0.1"), "listening");
    const server = new Homeserver().pointAt({ url: `http://127.0.0.1:${liar.address().port}` });
    const asking = server.request("GET", "/account/whoami").finally(() => liar.close());
    await expect(asking).rejects.toThrow(/breaks the spec: body.user_id must be string/);
  },
);

test(
  "a run fails, and shows why, if a server logged an error or died",
  async () => {
    const deployment = await startDeployment({ mode: "single" });
    const [{ log, pid }] = deployment.replicas;
    appendFileSync(log, '{"level":"error","msg":"planted"}\n');
    process.kill(pid, "SIGKILL");
    await eventually(() => expect(() => process.kill(pid, 0)).toThrow("ESRCH"));
    const stopping = deployment.stop().finally(() => rmSync(dirname(log), { recursive: true }));
    await expect(stopping).rejects.toThrow(/insula ended with SIGKILL[^]*insula: .*planted/);
  },
  START_TIMEOUT_MS,
);

test(
  "the servers stop when the process that asked for them is killed",
  async () => {
    const script = `
      const { spawnSupervisor } = await import("./test/support/supervisor-handle.js");
      console.log((await spawnSupervisor({ mode: "single" })).url);`;
    const owner = launch([process.execPath, "--input-type=module", "-e", script], { cwd: ROOT });
    await eventually(() => owner.output.stdout.endsWith("\n"));
    const { bytes } = await send(owner.output.stdout.trim(), "POST", "/describe", { body: [] });
    const [{ pid, log }] = JSON.parse(bytes).result.replicas;

    owner.child.kill("SIGKILL");
    await owner.ended;
    expect(() => process.kill(pid, 0)).toThrow("ESRCH");
    expect(() => rmSync(log)).toThrow("ENOENT");
  },
  START_TIMEOUT_MS,
);
