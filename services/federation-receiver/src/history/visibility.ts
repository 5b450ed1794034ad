import { findUsers } from "@insula/accounts";
import { membershipOf, type Pdu, redact, type ServerName } from "@insula/protocol";
import { NOW, type Room, type RoomState, stateOf, type StoredEvent } from "@insula/rooms";
import { visibilityIn } from "@insula/rooms/backfill";
import { serversVouchedFor } from "@insula/rooms/partial-state";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** Of a server with more, those who are joined and then the earliest. It is only ever shown less for that. */
const MAX_USERS = 500;

/**
 * The events as a server may see them. Those that none of its users may read are redacted, which hides their content
 * and still lets it follow the room's graph.
 * https://spec.matrix.org/v1.19/client-server-api/#room-history-visibility
 */
export async function asSeenBy(
  tenant: Tenant,
  room: Room,
  server: ServerName,
  events: readonly StoredEvent[],
): Promise<Pdu[]> {
  const view = new ServerView(tenant, room, server);
  const erased = await view.erasedAmong(events);
  const keys = events.flatMap(({ pdu }) =>
    pdu.state_key === undefined ? [] : [[pdu.type, pdu.state_key] as const],
  );
  const current = new Set((await stateOf(tenant, room).getMany(keys)).map(({ nid }) => nid));
  const seen: Pdu[] = [];
  for (const event of events) {
    const isShown = !erased.has(event) && (current.has(event.nid) || (await view.mayRead(event)));
    seen.push(isShown ? event.pdu : redact(event.pdu, room.version));
  }
  return seen;
}

/** Other state is the room's. So is a member event that would no longer be authorised once it was redacted. */
function isPersonal({ pdu, version }: StoredEvent): boolean {
  if (pdu.state_key === undefined) return true;
  if (pdu.type !== "m.room.member" || pdu.state_key !== pdu.sender) return false;
  const authoriser = "join_authorised_via_users_server";
  return pdu.content[authoriser] === redact(pdu, version).content[authoriser];
}

/** What one server's users could see of one room, at any point of its graph. */
export class ServerView {
  readonly #tenant: Tenant;
  readonly #room: Room;
  readonly #server: ServerName;
  readonly #memberships = new Map<string, Set<string | undefined>>();
  #vouchedFor: Promise<boolean> | undefined;
  #users: Promise<{ state_key: string }[]> | undefined;

  constructor(tenant: Tenant, room: Room, server: ServerName) {
    this.#tenant = tenant;
    this.#room = room;
    this.#server = server;
  }

  /** Either side of an event may allow it. One whose state is unknown is judged by the room as it is now. */
  async mayRead({ stateBefore, stateAfter, outbound }: StoredEvent): Promise<boolean> {
    // A partial state may lack the server's members, but it was sent our events all the same.
    if (this.#room.isPartial && outbound && (await this.#isVouchedFor())) return true;
    for (const root of new Set([stateBefore, stateAfter])) {
      const state = stateOf(this.#tenant, this.#room, root);
      const visibility = await visibilityIn(state);
      if (visibility !== "joined" && visibility !== "invited") return true;
      if (root === undefined) return false;
      const memberships = await this.#membershipsIn(state);
      if (memberships.has("join") || (visibility === "invited" && memberships.has("invite"))) return true;
    }
    return false;
  }

  /**
   * Those of users who asked to be erased before the server first joined.
   * https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3accountdeactivate
   */
  async erasedAmong(events: readonly StoredEvent[]): Promise<Set<StoredEvent>> {
    const personal = events.filter(isPersonal);
    const senders = await findUsers(
      this.#tenant,
      personal.map(({ pdu }) => pdu.sender),
    );
    const erasedAt = ({ pdu }: StoredEvent): number => senders.get(pdu.sender)?.erasedPosition ?? Infinity;
    if (personal.every((event) => erasedAt(event) === Infinity)) return new Set();
    const first = await this.#tenant.db.first(sql<{ position: number | null }>`
      SELECT min(from_position + 0) AS position FROM room_state
      WHERE tenant_id = $tenant AND room_nid = ${this.#room.nid} AND type = 'm.room.member' AND server = ${this.#server}
        AND membership = 'join'`);
    return new Set(personal.filter((event) => erasedAt(event) < (first?.position ?? NOW)));
  }

  #isVouchedFor(): Promise<boolean> {
    return (this.#vouchedFor ??= this.#tenant.db
      .first(sql`SELECT 1 FROM (${serversVouchedFor(this.#room.nid)}) servers WHERE name = ${this.#server}`)
      .then((row) => row !== undefined));
  }

  async #membershipsIn(state: RoomState): Promise<Set<string | undefined>> {
    const known = this.#memberships.get(state.root);
    if (known !== undefined) return known;
    this.#users ??= this.#tenant.db.rows(sql`
      SELECT state_key FROM room_state
      WHERE tenant_id = $tenant AND room_nid = ${this.#room.nid} AND type = 'm.room.member' AND server = ${this.#server}
      GROUP BY state_key ORDER BY bool_or(to_position IS NULL AND membership = 'join') DESC, min(from_position)
      LIMIT ${MAX_USERS}`);
    const members = await state.getMany(
      (await this.#users).map(({ state_key }) => ["m.room.member", state_key]),
    );
    const memberships = new Set(members.map(membershipOf));
    this.#memberships.set(state.root, memberships);
    return memberships;
  }
}
