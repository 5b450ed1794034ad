import { listen } from "@insula/http";
import {
  beforeScrape,
  gauge,
  type Lifecycle,
  metrics,
  renderMetrics,
  type Settings,
  withDeadline,
} from "@insula/runtime";
import type { Platform, TenantDirectory } from "@insula/tenants";
import express from "express";
import { consoleFiles } from "./console.ts";
import { urlOf } from "./listeners.ts";
import { OPERATOR_API, operatorApi } from "./operator-api.ts";

const DATABASE_PATIENCE_MS = 2000;

const backendUp = gauge("backend_up", "Whether this process can reach the back end", ["backend"]);
const started = gauge("started", "0 while this process waits for its back ends or migrates, and then 1");

/** Only probes, scrapers and operators come here. */
const MAX_CONNECTIONS = 1000;

export interface Running {
  readonly platform: Platform;
  readonly tenants: TenantDirectory;
}

interface OpsPort {
  /** Undefined if the settings give no such port. */
  readonly url: string | undefined;
  /** From then on the port says that the process is ready. */
  readonly becomeReady: (ready: Running) => void;
}

/** Opens the ops port, if there is one. */
export async function serveOps(settings: Settings, lifecycle: Lifecycle): Promise<OpsPort> {
  let running: Running | undefined;
  const app = express().disable("etag").disable("x-powered-by");
  app.get("/healthz", (_request, response) => response.json({ alive: true }));
  app.get("/metrics", async (_request, response) =>
    response.type(metrics.contentType).send(await renderMetrics()),
  );
  app.get("/readyz", async (_request, response) => {
    const serving = lifecycle.signal.aborted ? undefined : running?.platform;
    // Requests are still answered without the bus and the cache, so their loss takes no replica out.
    const ready = serving !== undefined && (await databaseAnswers(serving));
    response
      .status(ready ? 200 : 503)
      .json({ ready, bus: serving?.bus.connected, cache: serving?.cache.connected });
  });
  app.use(
    OPERATOR_API,
    operatorApi(settings.operatorToken, () => running),
  );
  app.use(consoleFiles());
  const { opsListen: host, opsPort } = settings;
  const [port] =
    opsPort === undefined ? [] : await listen(app, [{ host, port: opsPort }], lifecycle, MAX_CONNECTIONS);
  return {
    url: port === undefined ? undefined : urlOf({ host, port }),
    becomeReady(ready) {
      running = ready;
      started.set(1);
      const { platform } = ready;
      beforeScrape(async () => {
        backendUp.set({ backend: "nats" }, Number(platform.bus.connected));
        backendUp.set({ backend: "redis" }, Number(platform.cache.connected));
        backendUp.set({ backend: "postgres" }, Number(await databaseAnswers(platform)));
      });
    },
  };
}

function databaseAnswers({ store }: Platform): Promise<boolean> {
  const late = (): Error => new Error("no answer");
  return withDeadline(store.ping(), DATABASE_PATIENCE_MS, late).then(
    () => true,
    () => false,
  );
}
