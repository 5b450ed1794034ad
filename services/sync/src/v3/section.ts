import type { AccountData } from "@insula/accounts/account-data";
import {
  type EventFilter,
  eventMatches,
  type Filter,
  type FilterableEvent,
  stringifyJson,
} from "@insula/protocol";
import type { Standing } from "../reading/standings.ts";
import type { Marks } from "../reading/token.ts";
import type { Window } from "../reading/window.ts";
import type { LongFields } from "../rendering/json-text.ts";

/** What the client asked for. */
export interface SyncOptions {
  readonly filter: Filter;
  readonly fullState: boolean;
  /** The key under which each room's state goes. Any but `state` is the state after the timeline. */
  readonly stateKey: "state" | "state_after" | "org.matrix.msc4222.state_after";
}

/** One attempt at a reply. */
export interface Sync extends SyncOptions {
  readonly window: Window;
  /** Those of the window that the client is told of. */
  readonly standings: readonly Standing[];
  /** From `since`. Undefined for an initial sync. */
  readonly marks: Marks | undefined;
  /** Global and room data come from one read. */
  readonly accountData: AccountData;
}

export interface Part {
  /** Top-level members of the reply. */
  readonly fields: LongFields;
  /** Whether it is worth ending a long-poll for. */
  readonly hasNews: boolean;
  /** For `next_batch`. A mark that no part gives is dropped. */
  readonly marks?: Marks;
}

export type Section = (sync: Sync) => Part | Promise<Part>;

/** Filters and serialises events that are not part of a room's timeline or state. The newest come last. */
export function plainEvents(
  events: readonly FilterableEvent[],
  filter: EventFilter | undefined,
  roomId?: string,
): string[] {
  const matching = events.filter((event) => eventMatches(filter, { ...event, roomId }));
  return matching.slice(Math.max(0, matching.length - (filter?.limit ?? Infinity))).map(stringifyJson);
}
