import { notFound, type ServerName } from "@insula/protocol";
import type { Federation } from "../context.ts";
import { PeerError } from "./errors.ts";

interface Turns {
  readonly maxServers: number;
  /** No further server is tried once this has passed. */
  readonly withinMs: number;
  /** Whether a refusal is the room's answer rather than one server's. */
  readonly isFinal?: (error: PeerError) => boolean;
}

/** Gives the first success. Failing that, it throws the most telling of the servers' errors. */
export async function tryInTurn<T>(
  { tenant }: Federation,
  servers: Iterable<ServerName>,
  { maxServers, withinMs, isFinal }: Turns,
  attempt: (server: ServerName) => Promise<T>,
): Promise<T> {
  const others = [...new Set(servers)].filter((server) => server !== tenant.serverName);
  const deadline = tenant.clock.now() + withinMs;
  const errors: PeerError[] = [];
  for (const server of others.slice(0, maxServers)) {
    try {
      return await attempt(server);
    } catch (error) {
      if (!(error instanceof PeerError) || isFinal?.(error) === true) throw error;
      errors.push(error);
    }
    if (tenant.clock.now() > deadline) break;
  }
  throw (
    errors.find(({ status }) => status !== 502 && status !== 404) ??
    errors[0] ??
    notFound("No other server is known to be in that room: name one with the via parameter")
  );
}
