import { canonicalThreepid, Medium } from "@insula/accounts/threepids";
import { forbidden, invalidParam, jsonList, MatrixError, serverNameOf, UserId } from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import { announceJob } from "@insula/tenants";
import { z } from "zod";
import { limitUse } from "../accounts/standing.ts";
import { DELIVERY_JOB, handOver } from "../invitations/storage.ts";
import { signAsService } from "../keys/secrets.ts";
import { operation, requireUser } from "../requests/operation.ts";
import { requireValidated, SessionId } from "../validation/sessions.ts";
import { bindStatement, changingBindings, currentPepper, findOwners, removeBinding } from "./storage.ts";

/** A binding lasts until it is removed. */
const CENTURY_MS = 100 * 365 * 24 * 60 * 60_000;

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv23pidbind */
const bind = operation({
  method: "POST",
  path: "/3pid/bind",
  auth: "user",
  input: SessionId.extend({ mxid: UserId }),
  async handle({ tenant, userId, input }) {
    if (input.mxid !== userId) throw forbidden("You may bind an address only to your own user ID");
    const { medium, address } = await requireValidated(tenant, input);
    await changingBindings(tenant, async (tx) => {
      await tx.run(bindStatement({ medium, address }, userId));
      if (medium === "email") await handOver(tenant, tx, address, userId);
    });
    announceJob(tenant, DELIVERY_JOB);
    const ts = tenant.clock.now();
    return signAsService(tenant, {
      medium,
      address,
      mxid: userId,
      ts,
      not_before: ts,
      not_after: ts + CENTURY_MS,
    });
  },
});

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv23pidunbind */
const unbind = operation({
  method: "POST",
  path: "/3pid/unbind",
  auth: "none",
  input: SessionId.partial().extend({
    mxid: UserId,
    threepid: z.object({ medium: Medium, address: z.string() }),
  }),
  async handle(call) {
    const { sid, client_secret, mxid } = call.input;
    const threepid = canonicalThreepid(call.input.threepid);
    if (sid !== undefined && client_secret !== undefined) {
      await requireUser(call);
      const { medium, address } = await requireValidated(call.tenant, { sid, client_secret });
      if (medium !== threepid.medium || address !== threepid.address) {
        throw forbidden("That session is for another address");
      }
    } else if ((await call.signer()) !== serverNameOf(mxid)) {
      throw forbidden("A homeserver may unbind only its own users' addresses");
    }
    await removeBinding(call.tenant, threepid, mxid);
    return {};
  },
});

const ALGORITHMS = ["sha256", "none"];
const MAX_ADDRESSES = 5000;
const ADDRESSES_A_USE = 100;

/** https://spec.matrix.org/v1.19/identity-service-api/#get_matrixidentityv2hash_details */
const hashDetails = operation({
  method: "GET",
  path: "/hash_details",
  auth: "user",
  input: z.unknown(),
  handle: async ({ tenant }) => ({ lookup_pepper: await currentPepper(tenant), algorithms: ALGORITHMS }),
});

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv2lookup */
const lookup = operation({
  method: "POST",
  path: "/lookup",
  auth: "user",
  input: z.object({ algorithm: z.enum(ALGORITHMS), pepper: z.string(), addresses: jsonList(z.string()) }),
  async handle({ tenant, userId, input: { algorithm, pepper, addresses } }) {
    if (addresses.length > MAX_ADDRESSES)
      throw invalidParam(`Look up at most ${MAX_ADDRESSES} addresses at once`);
    for (let counted = 0; counted < addresses.length; counted += ADDRESSES_A_USE) {
      await limitUse(tenant, "identity_lookup", userId);
    }
    const hashOf = (address: string): string =>
      algorithm === "none" ? hashToken(`${address} ${pepper}`).toString("base64url") : address;
    const isCurrent = pepper === (await currentPepper(tenant));
    const owners = isCurrent ? await findOwners(tenant, pepper, addresses.map(hashOf)) : undefined;
    if (owners === undefined) {
      throw new MatrixError(
        400,
        "M_INVALID_PEPPER",
        "That is not the current pepper: ask /hash_details for it",
      );
    }
    const found = addresses.map((address) => [address, owners.get(hashOf(address))] as const);
    return { mappings: Object.fromEntries(found.filter(([, owner]) => owner !== undefined)) };
  },
});

export const operations = [bind, unbind, hashDetails, lookup];
