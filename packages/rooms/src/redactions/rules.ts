import { findUser } from "@insula/accounts";
import {
  badJson,
  type EncodedEvent,
  forbidden,
  invalidParam,
  MatrixError,
  mayRedact,
  notFound,
  type PowerLevels,
  redactionTarget,
} from "@insula/protocol";
import { findEvent } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { RoomDraft } from "../write/draft.ts";

/** Without their content the first would alter the room's rules, and the second would shut every server out. */
const UNREDACTABLE = new Set(["m.room.create", "m.room.server_acl"]);

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3roomsroomidredacteventidtxnid */
export async function checkRedaction(draft: RoomDraft, { pdu }: EncodedEvent): Promise<void> {
  if (pdu.type !== "m.room.redaction") return;
  const { tenant, room } = draft;
  const targetId = redactionTarget(pdu, room.version);
  if (targetId === undefined || pdu.state_key !== undefined) {
    throw badJson('A redaction is a message event with an event ID in "redacts"');
  }
  const target = (await draft.graph.eventsById([targetId])).get(targetId);
  if (target === undefined && (await findEvent(tenant, targetId)) !== undefined) {
    throw invalidParam("The event to redact is in another room");
  }
  if (target?.pdu.state_key === "" && UNREDACTABLE.has(target.pdu.type)) {
    throw forbidden(`An ${target.pdu.type} event cannot be redacted`);
  }

  if (target?.pdu.sender === pdu.sender) return;
  const [user, levels] = await Promise.all([findUser(tenant, pdu.sender), draft.state.powerLevels()]);
  if (user?.suspended === true) {
    throw new MatrixError(403, "M_USER_SUSPENDED", "While suspended you may redact only your own events");
  }
  if (levels.user(pdu.sender) >= levels.redact) return;
  if (target === undefined) throw notFound("There is no such event in that room");
  if (user?.admin === true && tenant.owns(target.pdu.sender)) return;
  throw forbidden(`Redacting another user's event needs power level ${levels.redact}`);
}

export async function findTarget(draft: RoomDraft, redaction: StoredEvent): Promise<StoredEvent | undefined> {
  const targetId = redactionTarget(redaction.pdu, redaction.version);
  return targetId && (await draft.graph.eventsById([targetId])).get(targetId);
}

/** https://spec.matrix.org/v1.19/rooms/v12/#handling-redactions */
export async function takesEffect(
  draft: RoomDraft,
  redaction: StoredEvent,
  target: StoredEvent,
): Promise<boolean> {
  // Other servers leave a create event whole, and must go on authorising events as we do.
  if (target.pdu.type === "m.room.create" && target.pdu.state_key === "") return false;
  return mayRedact(redaction, target, await levelsAt(draft, redaction), redaction.version);
}

/**
 * Clients apply any redaction that they are sent, so one that is not known to be allowed stays out of the
 * timeline. A sender with the power to redact is allowed whatever the target turns out to be.
 */
export async function isUnproven(draft: RoomDraft, redaction: StoredEvent): Promise<boolean> {
  const target = await findTarget(draft, redaction);
  return !(await (target === undefined ? hasPower(draft, redaction) : takesEffect(draft, redaction, target)));
}

export async function hasPower(draft: RoomDraft, redaction: StoredEvent): Promise<boolean> {
  const levels = await levelsAt(draft, redaction);
  return levels.user(redaction.pdu.sender) >= levels.redact;
}

function levelsAt(draft: RoomDraft, { stateBefore }: StoredEvent): Promise<PowerLevels> {
  return draft.stateUnder(stateBefore ?? draft.room.stateRoot).powerLevels();
}
