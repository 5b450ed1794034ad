import { tryLogin } from "../support/accounts.ts";
import { send } from "../support/http.ts";
import { START_TIMEOUT_MS, startDeployment } from "../support/index.ts";

const MIB = 1024 * 1024;
const LOGINS = 200;

test(
  "a burst of 200 logins leaves memory bounded, and other users and tenants are answered while it lasts",
  async () => {
    // With this many threads, only the server's own limit keeps 200 hashes of 19 MiB from running together.
    const deployment = await startDeployment({ mode: "single", env: { UV_THREADPOOL_SIZE: "64" } });
    try {
      const [server, neighbour] = [await deployment.addServer(), await deployment.addServer()];
      const [popular, reader, next] = [
        await server.register(),
        await server.register(),
        await neighbour.register(),
      ];
      const residentBytes = async () => {
        const { body } = await send(deployment.replicas[0].opsUrl, "GET", "/metrics");
        return Number(/^process_resident_memory_bytes (\d+)/m.exec(body)[1]);
      };
      // On a connection of its own, or a sync would wait for the burst's connections to be accepted.
      const sync = async () => {
        const options = { token: reader.token, headers: { host: server.name } };
        const origin = `http://127.0.0.1:${deployment.replicas[0].port}`;
        expect((await send(origin, "GET", "/_matrix/client/v3/sync", options)).status).toBe(200);
      };
      await sync();
      const before = await residentBytes();

      let waiting = LOGINS;
      const logins = Array.from({ length: LOGINS }, () =>
        tryLogin(server, popular.userId, popular.password).finally(() => waiting--),
      );
      const neighbourly = Promise.race(logins)
        .then(() => next.login())
        .then(() => waiting);
      let [peak, longestStall, waitingAtLastSync] = [before, 0, LOGINS];
      while (waitingAtLastSync > 0) {
        peak = Math.max(peak, await residentBytes());
        await sync();
        longestStall = Math.max(longestStall, waitingAtLastSync - waiting);
        waitingAtLastSync = waiting;
      }

      expect(new Set((await Promise.all(logins)).map(({ status }) => status))).toEqual(new Set([200]));
      expect(await neighbourly).toBeGreaterThan(0);
      // Counted in logins that were answered between one sync and the next, from the burst's start to its end.
      expect(longestStall).toBeLessThan(LOGINS / 4);
      expect(peak - before).toBeLessThan(150 * MIB);
    } finally {
      await deployment.stop();
    }
  },
  START_TIMEOUT_MS,
);
