import { authenticateUser } from "@insula/accounts";
import { authenticateServer } from "@insula/federation";
import type { Service, ServiceContext } from "@insula/http";
import { openStorage, removalJobs } from "@insula/media";
import { runJobs } from "@insula/tenants";
import { downloadEndpoints } from "./downloads/endpoints.ts";
import { federationEndpoints } from "./federation/endpoints.ts";
import { previewEndpoints } from "./previews/endpoints.ts";
import { serveAvatars } from "./thumbnails/avatars.ts";
import { uploadEndpoints } from "./uploads/endpoints.ts";

export async function start(context: ServiceContext): Promise<Service> {
  const { platform, tenants } = context;
  const storage = await openStorage(platform.settings, platform.clock);
  await runJobs(platform, tenants, removalJobs(storage));
  await serveAvatars(context, storage);
  return {
    endpoints: [uploadEndpoints, downloadEndpoints, federationEndpoints, previewEndpoints].flatMap((of) =>
      of(storage),
    ),
    authenticators: { user: authenticateUser, server: authenticateServer },
  };
}
