// https://spec.matrix.org/v1.19/server-server-api/#policy-servers
import {
  type EncodedEvent,
  encodePdu,
  byteLength,
  forbidden,
  isServerName,
  MatrixError,
  MAX_EVENT_BYTES,
  objectAt,
  type Pdu,
  POLICY_KEY_ID,
  redact,
  type RoomVersion,
  type ServerName,
  stringAt,
  verifyJson,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { policyCall } from "../remote/calls.ts";
import { joinedServers } from "../state/members.ts";
import type { RoomDraft } from "../write/draft.ts";
import { type Opinion, Postponement } from "../write/postponement.ts";

interface PolicyServer {
  readonly name: ServerName;
  readonly publicKey: string;
}

/** What the room's policy server, if it has one, thinks of an event. If it must be asked, the write is put off. */
export async function opinionOf(draft: RoomDraft, event: EncodedEvent): Promise<Opinion> {
  const { tenant, room, opinions } = draft;
  const server = await policyServerFor(draft, event.pdu);
  if (server === undefined || isSignedBy(server, event.pdu, room.version)) return { event };
  const given = opinions.find((opinion) => opinion.event.eventId === event.eventId);
  if (given === undefined) throw new Postponement(() => ask(tenant, server, event, room.version));
  return given;
}

/** Gives one of our own events as it may be sent, which may be as an earlier run of the same write built it. */
export async function approvedForSending(draft: RoomDraft, built: EncodedEvent): Promise<EncodedEvent> {
  const earlier = draft.opinions.find(
    ({ event }) =>
      saysTheSame(event.pdu, built.pdu, draft.room.version) &&
      !draft.graph.addedEvents().some(({ eventId }) => eventId === event.eventId),
  );
  const { event, refusal } = earlier ?? (await opinionOf(draft, built));
  if (refusal !== undefined) throw refusal;
  return event;
}

function saysTheSame(a: Pdu, b: Pdu, version: RoomVersion): boolean {
  const { type, state_key, sender, content, redacts } = b;
  return encodePdu({ ...a, type, state_key, sender, content, redacts }, version) === encodePdu(a, version);
}

/** https://spec.matrix.org/v1.19/server-server-api/#determining-if-a-policy-server-is-enabled-in-a-room */
async function policyServerFor(
  { tenant, room, state }: RoomDraft,
  pdu: Pdu,
): Promise<PolicyServer | undefined> {
  if (pdu.type === "m.room.policy" && pdu.state_key === "") return undefined;
  const content = await state.content("m.room.policy");
  const name = stringAt(content, "via");
  const publicKey = stringAt(objectAt(content, "public_keys"), "ed25519");
  if (!isServerName(name) || publicKey === undefined) return undefined;
  return (await joinedServers(tenant, room)).has(name) ? { name, publicKey } : undefined;
}

function isSignedBy({ name, publicKey }: PolicyServer, pdu: Pdu, version: RoomVersion): boolean {
  return verifyJson(redact(pdu, version), name, POLICY_KEY_ID, publicKey);
}

async function ask(
  tenant: Tenant,
  server: PolicyServer,
  event: EncodedEvent,
  version: RoomVersion,
): Promise<Opinion> {
  try {
    const signature = await tenant.bus.request(policyCall, { server: server.name, event: event.json });
    const { signatures } = event.pdu;
    const theirs = Object.hasOwn(signatures, server.name) ? signatures[server.name] : undefined;
    const pdu = {
      ...event.pdu,
      signatures: { ...signatures, [server.name]: { ...theirs, [POLICY_KEY_ID]: signature } },
    };
    if (!isSignedBy(server, pdu, version)) throw forbidden("The room's policy server did not sign the event");
    const json = encodePdu(pdu, version);
    // With no room for the signature, the event goes without, and other servers ask for themselves.
    return { event: byteLength(json) > MAX_EVENT_BYTES ? event : { ...event, pdu, json } };
  } catch (error) {
    if (error instanceof MatrixError) return { event, refusal: error };
    throw error;
  }
}
