import type { RoomConfig, Scope } from "../request.ts";
import { digestOf, RequiredState } from "../rooms/required-state.ts";

/**
 * The lists, and the subscription, that a room is in, with their configs combined. Rooms that are in the same lists
 * share one, so the work of combining does not grow with the number of rooms.
 */
export class Match {
  readonly lists: readonly string[];
  readonly timelineLimit: number;
  /** The room's id, if it is subscribed to. */
  readonly #subscription: string | undefined;
  readonly #configs: readonly RoomConfig[];
  readonly #longer = new Map<string, Match>();
  #requiredState: RequiredState | undefined;
  #listsDigest: string | undefined;

  constructor(lists: readonly string[] = [], configs: readonly RoomConfig[] = [], subscription?: string) {
    this.lists = lists;
    this.#configs = configs;
    this.#subscription = subscription;
    this.timelineLimit = configs.reduce((most, { timelineLimit }) => Math.max(most, timelineLimit), 0);
  }

  withList(name: string, config: RoomConfig): Match {
    const match = this.#longer.get(name) ?? new Match([...this.lists, name], [...this.#configs, config]);
    this.#longer.set(name, match);
    return match;
  }

  /** After all the lists. */
  withSubscription(roomId: string, config: RoomConfig): Match {
    return new Match(this.lists, [...this.#configs, config], roomId);
  }

  get requiredState(): RequiredState {
    return (this.#requiredState ??= new RequiredState(this.#configs.flatMap(({ rules }) => rules)));
  }

  get listsDigest(): string {
    return (this.#listsDigest ??= this.lists.length === 0 ? "" : digestOf(this.lists.toSorted().join(" ")));
  }

  isIn({ lists = ["*"], rooms = ["*"] }: Scope): boolean {
    if (this.lists.some((name) => lists.includes("*") || lists.includes(name))) return true;
    return this.#subscription !== undefined && (rooms.includes("*") || rooms.includes(this.#subscription));
  }
}
