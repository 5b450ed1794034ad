import { isIPv6 } from "node:net";
import { createSecureContext } from "node:tls";
import type { Listener } from "@insula/http";
import { describeError, readOperatorText, type Settings, StartupError } from "@insula/runtime";

export async function listenersOf(settings: Settings): Promise<Listener[]> {
  const { listen: host, port, tlsPort, tlsCert, tlsKey } = settings;
  if (tlsPort === undefined || tlsCert === undefined || tlsKey === undefined) return [{ host, port }];
  try {
    const tls = { cert: await readPem(tlsCert), key: await readPem(tlsKey) };
    createSecureContext(tls);
    return [
      { host, port },
      { host, port: tlsPort, tls },
    ];
  } catch (cause) {
    throw new StartupError(
      `Cannot use the TLS certificate ${tlsCert} with the key ${tlsKey}: ${describeError(cause)}`,
      { cause },
    );
  }
}

/** As bytes, because Node takes an empty string to mean that there is no certificate. */
async function readPem(path: string): Promise<Buffer> {
  return Buffer.from(await readOperatorText(path));
}

/** Where a client on this machine reaches the listener. */
export function urlOf({ host, port, tls }: Listener): string {
  const name = host === "0.0.0.0" || host === "::" ? "localhost" : host;
  return `${tls ? "https" : "http"}://${isIPv6(name) ? `[${name}]` : name}:${port}`;
}
