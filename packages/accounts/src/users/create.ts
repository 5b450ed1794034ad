import { isValidNewLocalpart, MatrixError, type UserId, userIdOf } from "@insula/protocol";
import { ConflictError, DuplicateError, guard, sql, type Statement } from "@insula/store";
import { announceJob, type ApplicationService, jobStatement, type Tenant } from "@insula/tenants";
import { requireCreatable } from "../application-services/namespaces.ts";
import { USER_CHANGE } from "../changes.ts";
import { hashPassword } from "../passwords/hashing.ts";
import { checkPasswordPolicy } from "../passwords/policy.ts";
import { hasRoom, requireRoomForAccount } from "../quotas/limits.ts";
import { AUTO_JOIN_JOB } from "./jobs.ts";
import { findUser } from "./users.ts";

export interface NewUser {
  /** Capital letters are lowered, unless a service asks. */
  readonly localpart: string;
  readonly password?: string;
  readonly admin?: boolean;
  readonly guest?: boolean;
  readonly termsVersion?: string;
  /** The application service that asks for the account. */
  readonly service?: ApplicationService;
  /** Stored with the account or not at all. */
  readonly alongside?: (userId: UserId) => readonly Statement[];
}

/** Bridges build names from those of other networks, capitals and punctuation included. */
const HISTORICAL_LOCALPART = /^[!-9;-~]+$/;

/** The id that a new account of this name would get. Throws the spec's error if it cannot have one. */
export async function availableUserId(
  tenant: Tenant,
  name: string,
  service?: ApplicationService,
): Promise<UserId> {
  const localpart = service ? name : name.replaceAll(/[A-Z]/g, (capital) => capital.toLowerCase());
  if (!isValidNewLocalpart(localpart) && !(service && HISTORICAL_LOCALPART.test(localpart))) {
    throw new MatrixError(400, "M_INVALID_USERNAME", "A user name may hold only a-z, 0-9 and . _ = - / +");
  }
  if (localpart === tenant.settings.server_notices.localpart) {
    throw new MatrixError(400, "M_EXCLUSIVE", "That user name is kept for server notices");
  }
  const userId = userIdOf(localpart, tenant.serverName);
  requireCreatable(tenant, userId, service);
  if (await findUser(tenant, userId)) throw inUse(userId);
  return userId;
}

export async function createUser(tenant: Tenant, user: NewUser): Promise<UserId> {
  const { localpart, admin = false, guest = false, termsVersion } = user;
  const userId = await availableUserId(tenant, localpart, user.service);
  const insert = sql`
    INSERT INTO users (tenant_id, user_id, password_hash, admin, guest, terms_version, service, created_at)
    VALUES ($tenant, ${userId}, ${await passwordHashOf(tenant, user)}, ${admin}, ${guest}, ${termsVersion},
      ${user.service?.reserves(userId) === true}, ${tenant.clock.now()})`;
  try {
    await store(tenant, userId, insert, user);
  } catch (error) {
    throw error instanceof DuplicateError && error.constraint === "users_pkey" ? inUse(userId) : error;
  }
  return userId;
}

/** Makes a guest a full user, who keeps their id, devices and rooms. A `ConflictError` if they are no guest. */
export async function upgradeGuest(
  tenant: Tenant,
  userId: UserId,
  user: Pick<NewUser, "password" | "termsVersion" | "alongside">,
): Promise<void> {
  const update = sql`
    UPDATE users SET guest = false, password_hash = ${await passwordHashOf(tenant, user)},
      terms_version = ${user.termsVersion}
    WHERE tenant_id = $tenant AND user_id = ${userId} AND guest AND NOT deactivated RETURNING 1`;
  await store(tenant, userId, guard(update), user);
}

async function store(
  tenant: Tenant,
  userId: UserId,
  statement: Statement,
  { guest, admin, service, alongside }: Pick<NewUser, "guest" | "service" | "admin" | "alongside">,
): Promise<void> {
  const joins = !guest && !service && tenant.settings.auto_join_rooms.length > 0;
  const counts = !guest && !service?.reserves(userId);
  if (counts) await requireRoomForAccount(tenant, { admin });
  const limited = counts && tenant.settings.quotas.users !== undefined;
  try {
    await tenant.commit({
      changes: [{ kind: USER_CHANGE, userId }],
      statements: [
        ...(limited ? [guard(sql`SELECT WHERE ${hasRoom(tenant, "users")}`)] : []),
        statement,
        ...(alongside?.(userId) ?? []),
        ...(joins ? [jobStatement(tenant, AUTO_JOIN_JOB, { key: userId, payload: 0 })] : []),
      ],
    });
  } catch (error) {
    if (limited && error instanceof ConflictError) await requireRoomForAccount(tenant, { admin });
    throw error;
  }
  if (joins) announceJob(tenant, AUTO_JOIN_JOB);
}

async function passwordHashOf(
  tenant: Tenant,
  { password }: Pick<NewUser, "password">,
): Promise<string | null> {
  if (password === undefined) return null;
  checkPasswordPolicy(tenant.settings.password_policy, password);
  return hashPassword(tenant, password);
}

function inUse(userId: UserId): MatrixError {
  return new MatrixError(400, "M_USER_IN_USE", `${userId} is already taken`);
}
