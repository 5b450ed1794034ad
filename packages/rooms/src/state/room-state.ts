import {
  type JsonObject,
  type Membership,
  membershipOf,
  type PowerLevels,
  powerLevels,
  type RoomId,
  type RoomVersion,
  stateKeyOf,
  type StateLookup,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import { findRoom, type Room } from "../room.ts";
import { RoomGraph } from "./graph.ts";
import { diff, type Difference, lookUp, update } from "./trie.ts";
import { EMPTY, trieKey } from "./trie-node.ts";

export type StateKey = readonly [type: string, stateKey: string];

/** A room's state at one point of its event graph. It never changes, and warm look-ups cost no query. */
export class RoomState {
  readonly root: string;
  readonly #graph: RoomGraph;
  readonly #version: RoomVersion;

  constructor(graph: RoomGraph, version: RoomVersion, root: string) {
    this.root = root;
    this.#graph = graph;
    this.#version = version;
  }

  async get(type: string, stateKey = ""): Promise<StoredEvent | undefined> {
    return (await this.getMany([[type, stateKey]]))[0];
  }

  /** Those that are present, in the order asked. */
  async getMany(keys: readonly StateKey[]): Promise<StoredEvent[]> {
    const nids = (await lookUp(this.#graph, this.root, keys.map(keyOf))).filter((nid) => nid !== undefined);
    const events = await this.#graph.eventsByNid(nids);
    return nids.flatMap((nid) => events.get(nid) ?? []);
  }

  /** Loads `keys` for the protocol's synchronous rules. */
  async lookup(keys: readonly StateKey[]): Promise<StateLookup> {
    return lookupIn(await this.getMany(keys));
  }

  async content(type: string, stateKey = ""): Promise<JsonObject | undefined> {
    return (await this.get(type, stateKey))?.pdu.content;
  }

  async membership(userId: string): Promise<Membership | undefined> {
    return membershipOf(await this.get("m.room.member", userId));
  }

  async powerLevels(): Promise<PowerLevels> {
    return powerLevels(
      await this.lookup([
        ["m.room.create", ""],
        ["m.room.power_levels", ""],
      ]),
      this.#version,
    );
  }

  /** Every event's nid, so it grows with the room. */
  async nids(): Promise<number[]> {
    return (await diff(this.#graph, EMPTY, this.root)).flatMap(({ after }) => after ?? []);
  }

  changesTo(other: RoomState): Promise<Difference[]> {
    return diff(this.#graph, this.root, other.root);
  }

  /** An undefined nid removes its key. The result lasts only if this state came from a draft that commits. */
  async with(edits: readonly (readonly [key: StateKey, nid: number | undefined])[]): Promise<RoomState> {
    const root = await update(
      this.#graph,
      this.root,
      edits.map(([key, nid]) => [keyOf(key), nid]),
    );
    return new RoomState(this.#graph, this.#version, root);
  }
}

function keyOf([type, stateKey]: StateKey): string {
  return trieKey(stateKeyOf(type, stateKey));
}

/** For the handful of events that one authorisation reads. */
export function lookupIn(
  events: readonly StoredEvent[],
): (type: string, stateKey: string) => StoredEvent | undefined {
  return (type, stateKey) => events.find(({ pdu }) => pdu.type === type && pdu.state_key === stateKey);
}

/** The room's current state, or the state under another of its roots, such as an event's `stateAfter`. */
export function stateOf(
  tenant: Tenant,
  room: Pick<Room, "nid" | "version" | "stateRoot">,
  root = room.stateRoot,
): RoomState {
  return new RoomState(new RoomGraph(tenant, room.nid), room.version, root);
}

/** The current state, if the room is known. */
export async function findState(tenant: Tenant, roomId: RoomId): Promise<RoomState | undefined> {
  const room = await findRoom(tenant, roomId);
  return room && stateOf(tenant, room);
}
