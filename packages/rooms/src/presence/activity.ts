import type { Requester } from "@insula/http";
import type { UserId } from "@insula/protocol";
import { OverloadedError } from "@insula/runtime";
import { localCache, type Tenant, unlessUnavailable } from "@insula/tenants";
import type { PresenceContent } from "./reading.ts";
import { findRecord, PRESENCE_CHANGE, type PresenceState } from "./records.ts";
import { settle } from "./settle.ts";
import {
  activityGrainMs,
  type Claim,
  dropClaims,
  readClaims,
  writeClaim,
  writeLastActive,
} from "./signs-of-life.ts";

type Device = Pick<Requester, "userId" | "deviceId">;

/** What this process has lately told the cache about a user, and so need not say again yet. */
interface Reported {
  readonly claims: ReadonlyMap<string, Claim>;
  readonly activeAt: number;
}

/** A device of `userId` took back what it had said, which other processes may remember. Clients are not told. */
const CLAIM_WITHDRAWN = "presence_claim_withdrawn";

const reported = localCache<Reported>({
  share: 0.01,
  perClient: 700,
  sizeOf: ({ claims }) => 250 + 150 * claims.size,
  onChange({ kind, userId }, cache) {
    if ((kind === PRESENCE_CHANGE || kind === CLAIM_WITHDRAWN) && userId !== undefined) cache.delete(userId);
  },
});

async function announceWithdrawal(tenant: Tenant, userId: UserId): Promise<void> {
  await tenant.commit({ changes: [{ kind: CLAIM_WITHDRAWN, userId }], statements: [] });
}

/** Presence must never fail the request that it rides on. The next request makes up for it. */
async function ifPossible(tenant: Tenant, work: Promise<void>): Promise<void> {
  try {
    await unlessUnavailable(work);
  } catch (error) {
    if (!(error instanceof OverloadedError)) throw error;
    tenant.logger.debug({ cause: error.message }, "a presence update was left out");
  }
}

/**
 * Call it as a sync begins, with its `set_presence` and the time that it may wait. Most calls are answered from
 * memory, the others from the cache; Postgres is written only when what others see changes.
 */
export async function noteSync(
  tenant: Tenant,
  device: Device,
  state: PresenceState,
  timeoutMs: number,
): Promise<void> {
  const { enabled, offline_after_ms: graceMs } = tenant.settings.presence;
  if (!enabled || state === "offline") return;
  const claim = { state, until: tenant.clock.now() + timeoutMs + graceMs };
  const last = reported(tenant).peek(device.userId)?.claims.get(device.deviceId);
  if (last?.state === state && last.until > claim.until - graceMs / 2) return;
  await ifPossible(tenant, renewClaim(tenant, device, claim));
}

async function renewClaim(tenant: Tenant, { userId, deviceId }: Device, claim: Claim): Promise<void> {
  const claims = await readClaims(tenant, userId);
  const earlier = claims.get(deviceId);
  // Coming online is something that the user does. Staying connected is not.
  if (claim.state === "online" && earlier?.state !== "online") await writeLastActive(tenant, userId);
  // Another replica may be relying on the longer claim that it made.
  const renewed = { ...claim, until: Math.max(claim.until, earlier?.until ?? 0) };
  await writeClaim(tenant, userId, deviceId, renewed);
  await settle(tenant, userId);
  if (earlier !== undefined && earlier.state !== claim.state) await announceWithdrawal(tenant, userId);
  const activeAt = reported(tenant).peek(userId)?.activeAt ?? 0;
  reported(tenant).set(userId, { claims: claims.set(deviceId, renewed), activeAt });
}

/**
 * For something that the user did, such as sending a message. It ends being unavailable, but not being offline.
 * https://spec.matrix.org/v1.19/client-server-api/#idle-timeout
 */
export async function noteActivity(tenant: Tenant, device: Device): Promise<void> {
  const { userId } = device;
  const now = tenant.clock.now();
  const { claims = new Map<string, Claim>(), activeAt = 0 } = reported(tenant).peek(userId) ?? {};
  if (!tenant.settings.presence.enabled || now - activeAt < activityGrainMs(tenant)) return;
  reported(tenant).set(userId, { claims, activeAt: now });
  await ifPossible(tenant, recordActivity(tenant, device));
}

async function recordActivity(tenant: Tenant, { userId, deviceId }: Device): Promise<void> {
  const claims = await readClaims(tenant, userId);
  // A user who syncs with `set_presence=offline` has asked not to be watched.
  if (claims.size === 0) return;
  await writeLastActive(tenant, userId);
  const own = claims.get(deviceId);
  if (own !== undefined && [...claims.values()].every(({ state }) => state !== "online")) {
    await writeClaim(tenant, userId, deviceId, { ...own, state: "online" });
  }
  await settle(tenant, userId);
}

/** Overrules what the user's other devices have said, until they next sync. */
export async function setPresence(
  tenant: Tenant,
  { userId, deviceId }: Device,
  state: PresenceState,
  statusMsg: string | null,
): Promise<void> {
  const { enabled, offline_after_ms: graceMs } = tenant.settings.presence;
  if (!enabled) return;
  const earlier = [...(await readClaims(tenant, userId)).values()];
  const until = earlier.reduce((at, claim) => Math.max(at, claim.until), tenant.clock.now() + graceMs);
  if (state === "online") await writeLastActive(tenant, userId);
  if (state !== "offline") await writeClaim(tenant, userId, deviceId, { state, until });
  await dropClaims(tenant, userId, state === "offline" ? undefined : deviceId);
  const isNewStatus = statusMsg !== (await findRecord(tenant, userId)).statusMsg;
  await settle(tenant, userId, isNewStatus ? { statusMsg } : undefined);
  if (earlier.length > 0) await announceWithdrawal(tenant, userId);
}

/** For an update from the user's own server. The caller checks the origin, and that a room is shared. */
export async function setRemotePresence(
  tenant: Tenant,
  userId: UserId,
  content: PresenceContent,
): Promise<void> {
  if (!tenant.settings.presence.enabled || tenant.owns(userId)) return;
  const ago = content.last_active_ago;
  const update = settle(tenant, userId, {
    state: content.presence,
    statusMsg: content.status_msg ?? null,
    lastActiveAt: ago === undefined ? 0 : Math.max(0, tenant.clock.now() - Math.max(0, Math.round(ago))),
    currentlyActive: content.currently_active ?? false,
  });
  await ifPossible(tenant, update);
}
