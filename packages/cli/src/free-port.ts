import { once } from "node:events";
import { createServer } from "node:net";

/** For a port that must be known before its listener starts. */
export async function freePort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const address = probe.address();
  await once(probe.close(), "close");
  if (address === null || typeof address === "string") throw new Error("No port is free on 127.0.0.1");
  return address.port;
}
