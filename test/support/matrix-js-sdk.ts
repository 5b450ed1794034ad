import * as sdk from "matrix-js-sdk";
import { logger } from "matrix-js-sdk/lib/logger.js";

export { sdk };

const ignore = () => {};
const quiet = { trace: ignore, debug: ignore, info: ignore, log: ignore, warn: ignore, error: ignore };
quiet.getChild = () => quiet;
// Parts of the SDK log through its global logger, or children of it, whatever the client is given.
logger.disableAll();
logger.getChild = quiet.getChild;

/** A client that is not signed in, unless `options` hold credentials. */
export function createClient(server, options = {}) {
  return sdk.createClient({ baseUrl: server.url, logger: quiet, ...options });
}

/** A client for one of the harness's users. Stop it with `stopClient()`. */
export function clientFor({ server, userId, token, deviceId }, options = {}) {
  return createClient(server, { userId, accessToken: token, deviceId, ...options });
}

/** Resolves once the client has had its first sync. */
export async function startSyncing(client, options = {}) {
  const prepared = new Promise((resolve, reject) => {
    client.on(sdk.ClientEvent.Sync, (state, _previous, data) => {
      if (state === sdk.SyncState.Prepared) resolve(client);
      if (state === sdk.SyncState.Error) reject(data?.error);
    });
  });
  await client.startClient(options);
  return prepared;
}
