import { tryLogin } from "../support/accounts.ts";
import { send } from "../support/http.ts";
import { START_TIMEOUT_MS, startDeployment } from "../support/index.ts";

const MIB = 1024 * 1024;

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
      await reader.sync();
      const before = await residentBytes();

      let waiting = 200;
      const logins = Array.from({ length: waiting }, () =>
        tryLogin(server, popular.userId, popular.password).finally(() => waiting--),
      );
      await Promise.race(logins);
      await next.login();
      const waitingBehindNeighbour = waiting;
      let [peak, syncs] = [before, 0];
      for (; waiting > 0 && syncs < 100_000; syncs++) {
        await reader.sync();
        peak = Math.max(peak, await residentBytes());
      }

      expect(new Set((await Promise.all(logins)).map(({ status }) => status))).toEqual(new Set([200]));
      expect(waitingBehindNeighbour).toBeGreaterThan(0);
      expect(syncs).toBeGreaterThan(1);
      expect(peak - before).toBeLessThan(150 * MIB);
    } finally {
      await deployment.stop();
    }
  },
  START_TIMEOUT_MS,
);
