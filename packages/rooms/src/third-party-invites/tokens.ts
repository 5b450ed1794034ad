// An invitation admits one person once, which the authorisation rules do not see to.
import {
  type EncodedEvent,
  forbidden,
  membershipOf,
  objectAt,
  type RoomEvent,
  stringAt,
} from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import type { RoomDraft } from "../write/draft.ts";

interface Use {
  readonly room: Room;
  readonly token: string;
  readonly invitee: string;
}

/** Holds the token for the invitee while `invite` runs. With no `invite`, they are in already and it is just spent. */
export async function useToken(tenant: Tenant, use: Use, invite?: () => Promise<void>): Promise<void> {
  const { room, token, invitee } = use;
  const held = await tenant.db.first(sql<{ invitee: string; spent: boolean }>`
    INSERT INTO third_party_invite_uses AS u (tenant_id, room_nid, token, invitee, spent)
    VALUES ($tenant, ${room.nid}, ${token}, ${invitee}, false)
    ON CONFLICT (tenant_id, room_nid, token) DO UPDATE SET spent = u.spent RETURNING invitee, spent`);
  if (held?.invitee !== invitee || (held.spent && invite !== undefined)) {
    throw forbidden("That invitation has been used: ask for another");
  }
  if (invite === undefined) return tenant.db.run(spend(use));
  try {
    await invite();
  } catch (error) {
    await tenant.db.run(sql`
      DELETE FROM third_party_invite_uses
      WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND token = ${token} AND invitee = ${invitee} AND NOT spent`);
    throw error;
  }
}

/** Also sees an invite that the invitee's server made for itself. */
export async function spendInviteToken(draft: RoomDraft, event: StoredEvent): Promise<void> {
  const token = tokenOf(event);
  // An invite to a room that we are not in has passed no rules, so its token may be anything.
  if (token === undefined || (await draft.state.get("m.room.third_party_invite", token)) === undefined)
    return;
  draft.statements.push(spend({ room: draft.room, token, invitee: event.pdu.state_key ?? "" }));
}

/** The rules would let such an invite put a member out of the room. */
export async function keepMemberIn(draft: RoomDraft, event: EncodedEvent): Promise<void> {
  const { state_key: target = "" } = event.pdu;
  if (tokenOf(event) !== undefined && (await draft.state.membership(target)) === "join") {
    throw forbidden(`${target} is already in this room`);
  }
}

function tokenOf(event: RoomEvent): string | undefined {
  if (event.pdu.type !== "m.room.member" || membershipOf(event) !== "invite") return undefined;
  return stringAt(objectAt(objectAt(event.pdu.content, "third_party_invite"), "signed"), "token");
}

function spend({ room, token, invitee }: Use): Statement {
  return sql`
    INSERT INTO third_party_invite_uses (tenant_id, room_nid, token, invitee, spent)
    VALUES ($tenant, ${room.nid}, ${token}, ${invitee}, true)
    ON CONFLICT (tenant_id, room_nid, token) DO UPDATE SET invitee = excluded.invitee, spent = true`;
}
