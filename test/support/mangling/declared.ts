import { dirname } from "node:path";
import { createMemoryBus } from "../../../packages/bus/src/index.ts";
import { createMemoryCache } from "../../../packages/cache/src/index.ts";
import { SERVICES } from "../../../packages/cli/src/services.ts";
import { Lifecycle, loadSettings, systemClock as clock } from "../../../packages/runtime/src/index.ts";
import { recordingLogger } from "../recording-logger.ts";
import { temporaryFiles } from "../temporary-files.ts";

const write = temporaryFiles();

/** One entry for each path of each endpoint. The services start on a stopped platform, so they do no work. */
export async function declaredRoutes(...names) {
  const { logger } = recordingLogger();
  const lifecycle = new Lifecycle(logger);
  await lifecycle.stop();
  const settings = await loadSettings({ flags: {}, env: { INSULA_DATA_DIR: dirname(write("empty", "")) } });
  const platform = {
    settings,
    clock,
    logger,
    lifecycle,
    bus: createMemoryBus(logger),
    cache: createMemoryCache({ clock }),
  };
  const context = { platform, tenants: { serve: async () => {} } };
  const services = [];
  // Jest cannot link two imports of one module at once.
  for (const name of names) services.push(await (await SERVICES[name]()).start(context));
  return services
    .flatMap(({ endpoints }) => endpoints)
    .flatMap((endpoint) =>
      [endpoint.path]
        .flat()
        .map((path) => ({ ...endpoint, path: endpoint.under[0] + path.replaceAll(/[{}]/g, "") })),
    );
}
