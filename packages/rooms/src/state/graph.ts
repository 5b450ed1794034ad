import type { EventId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { eventsById, eventsByNid } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { NodeStore } from "./trie.ts";
import { decodeNode, encodeNode, nameOf, type TrieNode } from "./trie-node.ts";

/** A node's name is a digest of its content, so it never goes stale. */
const cachedNodes = localCache<TrieNode>({
  share: 0.1,
  sizeOf: (node) => (node.entries === undefined ? 900 : 50 + 120 * node.entries.length),
});

/** One room's events and state nodes: those that are stored, and those that a write in progress has added. */
export class RoomGraph implements NodeStore {
  readonly #tenant: Tenant;
  readonly #roomNid: number;
  readonly #parent: RoomGraph | undefined;
  readonly #newNodes = new Map<string, TrieNode>();
  readonly #newByNid = new Map<number, StoredEvent>();
  readonly #newById = new Map<EventId, StoredEvent>();

  constructor(tenant: Tenant, roomNid: number, parent?: RoomGraph) {
    this.#tenant = tenant;
    this.#roomNid = roomNid;
    this.#parent = parent;
  }

  /** A graph that sees this one, and whose additions can be thrown away or passed up with `keep`. */
  branch(): RoomGraph {
    return new RoomGraph(this.#tenant, this.#roomNid, this);
  }

  keep(): void {
    if (this.#parent === undefined) return;
    for (const [name, node] of this.#newNodes) this.#parent.#newNodes.set(name, node);
    for (const event of this.#newByNid.values()) this.#parent.add(event);
  }

  /** Also replaces an event, for the rest of the write. */
  add(event: StoredEvent): void {
    this.#newByNid.set(event.nid, event);
    this.#newById.set(event.eventId, event);
  }

  /** The events that the write in progress has added or replaced. */
  addedEvents(): StoredEvent[] {
    const inherited = this.#parent?.addedEvents().filter(({ nid }) => !this.#newByNid.has(nid)) ?? [];
    return [...inherited, ...this.#newByNid.values()];
  }

  save(node: TrieNode): string {
    const name = nameOf(encodeNode(node));
    this.#newNodes.set(name, node);
    return name;
  }

  load(names: Iterable<string>): Promise<Map<string, TrieNode>> {
    return this.#overlay(
      names,
      (graph) => graph.#newNodes,
      (rest) => cachedNodes(this.#tenant).getMany(rest, (missing) => this.#loadNodes(missing)),
    );
  }

  eventsByNid(nids: Iterable<number>): Promise<Map<number, StoredEvent>> {
    return this.#overlay(
      nids,
      (graph) => graph.#newByNid,
      (rest) => eventsByNid(this.#tenant, rest),
    );
  }

  /** An event of another room is left out. */
  async eventsById(ids: Iterable<EventId>): Promise<Map<EventId, StoredEvent>> {
    const events = await this.#overlay(
      ids,
      (graph) => graph.#newById,
      (rest) => eventsById(this.#tenant, rest),
    );
    for (const [id, event] of events) if (event.roomNid !== this.#roomNid) events.delete(id);
    return events;
  }

  storeNewNodes(): Statement[] {
    if (this.#newNodes.size === 0) return [];
    return [
      sql`
        INSERT INTO state_nodes (tenant_id, room_nid, hash, node)
        SELECT $tenant, ${this.#roomNid}, *
        FROM unnest(${[...this.#newNodes.keys()]}::text[], ${Array.from(this.#newNodes.values(), encodeNode)}::bytea[])
        ON CONFLICT DO NOTHING`,
    ];
  }

  cacheNewNodes(): void {
    for (const [name, node] of this.#newNodes) cachedNodes(this.#tenant).set(name, node);
  }

  async #overlay<Key, Value>(
    keys: Iterable<Key>,
    added: (graph: RoomGraph) => ReadonlyMap<Key, Value>,
    stored: (rest: Key[]) => Promise<Map<Key, Value>>,
  ): Promise<Map<Key, Value>> {
    const found = new Map<Key, Value>();
    const rest: Key[] = [];
    for (const key of keys) {
      const value = added(this).get(key) ?? (this.#parent && added(this.#parent).get(key));
      if (value === undefined) rest.push(key);
      else found.set(key, value);
    }
    if (rest.length > 0) for (const [key, value] of await stored(rest)) found.set(key, value);
    return found;
  }

  async #loadNodes(names: string[]): Promise<Map<string, TrieNode>> {
    const rows = await this.#tenant.db.rows(sql<{ hash: string; node: Buffer }>`
      SELECT hash, node FROM state_nodes
      WHERE tenant_id = $tenant AND room_nid = ${this.#roomNid} AND hash = ANY (${names}::text[])`);
    return new Map(rows.map(({ hash, node }) => [hash, decodeNode(node)]));
  }
}
