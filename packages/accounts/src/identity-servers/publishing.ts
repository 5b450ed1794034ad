// https://spec.matrix.org/v1.19/client-server-api/#adding-account-administrative-contact-information
import type { Egress } from "@insula/http";
import { boundedString, forbidden, UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { handleJob, type JobHandler } from "@insula/tenants";
import { z } from "zod";
import { foldAddress, Medium, type Threepid } from "../threepids/addresses.ts";
import { UNBIND_JOB } from "../users/jobs.ts";
import { askIdentityServer, IdentityServerError, type Outbound } from "./client.ts";
import { Credentials } from "./invitations.ts";

const MAX_PUBLISHED = 50;
const RETRY_MS = 60 * 60_000;

export const BindRequest = Credentials.extend({ sid: boundedString(255), client_secret: boundedString(255) });

type Publication = Threepid & { readonly id_server: string };
type UnbindResult = "success" | "no-support";

export async function bindThreepid(
  outbound: Outbound,
  userId: UserId,
  { id_server: idServer, id_access_token: token, ...session }: z.output<typeof BindRequest>,
): Promise<void> {
  const { db } = outbound.tenant;
  if ((await db.rows(publicationsOf(userId))).length >= MAX_PUBLISHED) {
    throw forbidden(`An account may have at most ${MAX_PUBLISHED} addresses bound: unbind one first`);
  }
  const { medium, address } = await askIdentityServer(
    outbound,
    idServer,
    { path: "/3pid/bind", body: { ...session, mxid: userId }, token },
    z.object({ medium: Medium, address: boundedString(254) }),
  );
  await db.run(sql`
    INSERT INTO published_threepids (tenant_id, user_id, medium, address, id_server)
    VALUES ($tenant, ${userId}, ${medium}, ${foldAddress(address)}, ${idServer}) ON CONFLICT DO NOTHING`);
}

/** Unbinds at `idServer`, or else wherever this server has bound the address. */
export async function unbindThreepid(
  outbound: Outbound,
  userId: UserId,
  threepid: Threepid,
  idServer?: string,
): Promise<UnbindResult> {
  const publications =
    idServer === undefined
      ? await outbound.tenant.db.rows(sql<Publication>`
          ${publicationsOf(userId)} AND medium = ${threepid.medium} AND address = ${threepid.address}`)
      : [{ ...threepid, id_server: idServer }];
  const results = await Promise.all(publications.map((each) => withdraw(outbound, userId, each)));
  return results.length > 0 && results.every(Boolean) ? "success" : "no-support";
}

/**
 * Unbinds all that this server has bound, and the account's own addresses at `idServer` too. An identity server
 * that fails does not stop the rest, and is remembered.
 */
export async function unbindAll(
  outbound: Outbound,
  userId: UserId,
  idServer?: string,
): Promise<UnbindResult> {
  const publications = await outbound.tenant.db.rows(sql<Publication>`
    ${publicationsOf(userId)} UNION
    SELECT medium, address, ${idServer}::text FROM threepids
    WHERE tenant_id = $tenant AND user_id = ${userId} AND ${idServer}::text IS NOT NULL`);
  const results = await Promise.all(
    publications.map((each) =>
      withdraw(outbound, userId, each).catch((error: unknown) => {
        if (error instanceof IdentityServerError) return false;
        throw error;
      }),
    ),
  );
  return results.every(Boolean) ? "success" : "no-support";
}

export function unbindHandler(egress: Egress): JobHandler {
  return handleJob(UNBIND_JOB, async ({ tenant, key, payload: triesLeft }) => {
    const userId = UserId.parse(key);
    if ((await unbindAll({ tenant, egress }, userId)) === "success") return undefined;
    if (triesLeft > 1) return { payload: triesLeft - 1, at: tenant.clock.now() + RETRY_MS };
    await tenant.db.run(
      sql`DELETE FROM published_threepids WHERE tenant_id = $tenant AND user_id = ${userId}`,
    );
    return undefined;
  });
}

/** Says false if the identity server cannot unbind. */
async function withdraw(outbound: Outbound, userId: UserId, publication: Publication): Promise<boolean> {
  const { medium, address, id_server: idServer } = publication;
  const question = { path: "/3pid/unbind", body: { mxid: userId, threepid: { medium, address } } };
  const isSupported = await askIdentityServer(outbound, idServer, question, z.object({})).then(
    () => true,
    (error: unknown) => {
      if (error instanceof IdentityServerError && lacksUnbind(error)) return false;
      throw error;
    },
  );
  await outbound.tenant.db.run(sql`
    DELETE FROM published_threepids WHERE tenant_id = $tenant AND user_id = ${userId}
      AND medium = ${medium} AND address = ${address} AND id_server = ${idServer}`);
  return isSupported;
}

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv23pidunbind */
function lacksUnbind({ answer }: IdentityServerError): boolean {
  const errcode = answer?.body?.errcode ?? "M_UNRECOGNIZED";
  return answer !== undefined && [400, 404, 501].includes(answer.status) && errcode === "M_UNRECOGNIZED";
}

function publicationsOf(userId: UserId): Statement<Publication> {
  return sql`
    SELECT medium, address, id_server FROM published_threepids WHERE tenant_id = $tenant AND user_id = ${userId}`;
}
