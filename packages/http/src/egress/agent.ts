import { isIP, type LookupFunction } from "node:net";
import { callbackify } from "node:util";
import { Agent, buildConnector, type Dispatcher } from "undici";
import { addressFilter } from "./addresses.ts";
import type { EgressSettings } from "./egress.ts";
import { addressesOf, systemResolvers } from "./names.ts";

/** The filter sits in the socket's own DNS look-up, so the address that is checked is the one that is dialled. */
export function guardedAgent(settings: EgressSettings): Dispatcher {
  const { egressAllow, egressInsecureHosts, allowedBy = "INSULA_EGRESS_ALLOW" } = settings;
  const denied = (host: string): Error =>
    new Error(`${host} is not a public address, and ${allowedBy} does not list it`);
  const mayConnect = addressFilter(egressAllow);

  const resolvers = systemResolvers();
  const lookup = callbackify((hostname: string) => addressesOf(hostname, resolvers));

  const guardedLookup: LookupFunction = (hostname, options, callback) => {
    lookup(hostname, (error, addresses) => {
      const allowed = error === null ? addresses.filter(({ address }) => mayConnect(address)) : [];
      const [first] = allowed;
      if (first === undefined) callback(error ?? denied(hostname), []);
      else if (options.all === true) callback(null, allowed);
      else callback(null, first.address, first.family);
    });
  };
  const verifying = buildConnector({ lookup: guardedLookup });
  const trusting = buildConnector({ lookup: guardedLookup, rejectUnauthorized: false });

  return new Agent({
    connections: 16,
    connect(target, callback) {
      const { hostname } = target;
      // A literal address is dialled with no look-up.
      if (isIP(hostname) !== 0 && !mayConnect(hostname)) return callback(denied(hostname), null);
      (egressInsecureHosts.includes(hostname) ? trusting : verifying)(target, callback);
    },
  });
}
