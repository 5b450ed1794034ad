/**
 * Says that something changed, by ids alone. The feature that writes a `kind` exports its name and says what
 * the other fields mean; readers ignore kinds that they do not know.
 */
export interface Change {
  readonly kind: string;
  readonly roomId?: string;
  readonly userId?: string;
  /** An integer id, such as an event's. */
  readonly ref?: number;
  /** A textual id, such as a device id or an event type. */
  readonly key?: string;
}

export interface LoggedChange extends Change {
  readonly position: number;
}
