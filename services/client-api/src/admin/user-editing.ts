import {
  createUser,
  deactivateUser,
  findUser,
  reactivateUser,
  updateUser,
  type User,
} from "@insula/accounts";
import { checkPasswordPolicy, setPassword } from "@insula/accounts/passwords";
import { getProfile, withField } from "@insula/accounts/profiles";
import {
  addThreepidStatements,
  announceThreepid,
  canonicalThreepid,
  explainTaken,
  findThreepidOwner,
  listThreepids,
  Medium,
  type Threepid,
  threepidInUse,
} from "@insula/accounts/threepids";
import { endpoint, Reply, type Requester } from "@insula/http";
import { invalidParam, localpartOf, MatrixError, type UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { changeProfile } from "../profiles/spread.ts";
import { explainConnected } from "../sso/identities.ts";
import { ExternalId, replaceExternalIds } from "./external-ids.ts";
import { OneUser, requireOwn, V2 } from "./route.ts";
import { describeAccount } from "./user-records.ts";

const PROFILE_KEYS = ["displayname", "avatar_url"] as const;

const Edit = z.object({
  password: z.string().nullish(),
  logout_devices: z.boolean().default(true),
  displayname: z.string().nullish(),
  avatar_url: z
    .string()
    .regex(/^(mxc:\/\/.+)?$/, "expected an mxc:// URI")
    .nullish(),
  threepids: z
    .array(z.object({ medium: Medium, address: z.string() }))
    .max(20)
    .nullish(),
  external_ids: z.array(ExternalId).max(20).nullish(),
  admin: z.boolean().optional(),
  deactivated: z.boolean().optional(),
  locked: z.boolean().optional(),
  user_type: z.enum(["bot", "support"]).nullish(),
});
type Edit = z.output<typeof Edit>;

/** So that a tenant is not left without an administrator by a slip. */
export function keepOwnAccess(
  requester: Requester,
  userId: UserId,
  { admin, locked, suspended }: Partial<Pick<User, "admin" | "locked" | "suspended">>,
): void {
  if (userId === requester.userId && (admin === false || locked || suspended)) {
    throw invalidParam("You cannot demote, lock or suspend your own account: ask another administrator");
  }
}

/** An address that stays is not touched, so that its pushers stay too. */
async function replaceThreepids(
  tenant: Tenant,
  userId: UserId,
  given: readonly Threepid[],
): Promise<Statement[]> {
  const wanted = new Map(given.map(canonicalThreepid).map((threepid) => [threepid.address, threepid]));
  const remove = sql`
    DELETE FROM threepids
    WHERE tenant_id = $tenant AND user_id = ${userId} AND address <> ALL (${[...wanted.keys()]}::text[])`;
  for (const { address } of await listThreepids(tenant, userId)) wanted.delete(address);
  for (const threepid of wanted.values())
    if (await findThreepidOwner(tenant, threepid)) throw threepidInUse();
  return [
    remove,
    ...[...wanted.values()].flatMap((threepid) => addThreepidStatements(tenant, userId, threepid)),
  ];
}

/** Refuses a bad edit before any of it is made. Gives the statements for what is kept beside the account. */
async function prepare(
  tenant: Tenant,
  userId: UserId,
  user: User | undefined,
  edit: Edit,
): Promise<Statement[]> {
  const { password, threepids, external_ids: externalIds, user_type: type } = edit;
  if (password != null) checkPasswordPolicy(tenant.settings.password_policy, password);
  for (const key of PROFILE_KEYS) withField({}, key, edit[key] ?? undefined);
  if (edit.admin && user?.guest) throw invalidParam("A guest cannot be an administrator");
  if (user?.deactivated && edit.deactivated !== false && (password != null || threepids?.length)) {
    throw invalidParam('The account is deactivated: set "deactivated" to false as well');
  }
  const label = sql`UPDATE users SET user_type = ${type} WHERE tenant_id = $tenant AND user_id = ${userId}`;
  return [
    ...(threepids ? await replaceThreepids(tenant, userId, threepids) : []),
    ...(externalIds ? await replaceExternalIds(tenant, userId, externalIds) : []),
    ...(type === undefined ? [] : [label]),
  ];
}

async function create(tenant: Tenant, userId: UserId, edit: Edit, statements: Statement[]): Promise<void> {
  const localpart = localpartOf(userId);
  if (/[A-Z]/.test(localpart))
    throw new MatrixError(400, "M_INVALID_USERNAME", "A user name may hold no capitals");
  const { password, admin } = edit;
  await createUser(tenant, {
    localpart,
    password: password ?? undefined,
    admin,
    alongside: () => statements,
  });
}

async function modify(tenant: Tenant, user: User, edit: Edit, statements: Statement[]): Promise<void> {
  const { userId } = user;
  if (user.deactivated && edit.deactivated === false) await reactivateUser(tenant, userId);
  await tenant.commit({ changes: [], statements });
  if (edit.password == null) return;
  await setPassword(tenant, userId, edit.password, edit.logout_devices ? { except: [] } : { only: [] });
}

export const putUser = endpoint({
  ...V2,
  method: "PUT",
  path: "/users/:userId",
  params: OneUser,
  body: Edit,
  audited: ({ admin, deactivated, locked, logout_devices: _, ...rest }) => ({
    admin,
    deactivated,
    locked,
    fields: Object.keys(rest),
  }),
  async handle({ tenant, requester, params: { userId }, body }) {
    requireOwn(tenant, userId);
    keepOwnAccess(requester, userId, body);
    const user = await findUser(tenant, userId);
    const statements = await prepare(tenant, userId, user, body);
    await (user ? modify(tenant, user, body, statements) : create(tenant, userId, body, statements)).catch(
      (error: unknown) => {
        throw explainConnected(explainTaken(error));
      },
    );
    if (body.threepids) announceThreepid(tenant);
    await updateUser(tenant, userId, { admin: body.admin, locked: body.locked });
    const profile = await getProfile(tenant, userId);
    for (const key of PROFILE_KEYS) {
      const value = body[key];
      if (value != null && value !== (profile[key] ?? ""))
        await changeProfile(tenant, userId, { key, value });
    }
    if (body.deactivated && !user?.deactivated) await deactivateUser(tenant, userId, { erase: false });
    return Reply.json(await describeAccount(tenant, userId), user ? 200 : 201);
  },
});
