import type { StoredEvent } from "@insula/rooms";
import type { LoggedChange } from "@insula/store";
import type { Listeners, RoomInterest } from "./interest.ts";

/** A page of a tenant's change log, with what every kind of entry is worked out from. */
export interface Page extends Listeners {
  readonly changes: readonly LoggedChange[];
  /** For the rooms of its events, receipts and changes of state. */
  readonly concerns: RoomInterest;
  /** By nid. */
  readonly events: ReadonlyMap<number, StoredEvent>;
}
