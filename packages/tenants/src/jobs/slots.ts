/** How many slots a tenant may hold for each that is free. */
const HELD_PER_FREE = 3;

/** What a worker may take on now. */
export interface Vacancy {
  readonly limit: number;
  /** The tenants that have their share. */
  readonly except: readonly number[];
}

/**
 * Shares a worker's slots between tenants. One alone gets three quarters, and several busy ones get equal parts and
 * leave less, so a tenant that runs nothing does not wait behind their backlogs.
 */
export class JobSlots {
  readonly #held = new Map<number, number>();
  #free: number;

  constructor(count: number) {
    this.#free = count;
  }

  /** The limit holds even if all the jobs turn out to be the busiest tenant's. */
  get vacancy(): Vacancy {
    // The last slot is for a tenant that holds none.
    const share = this.#free === 1 ? 1 : HELD_PER_FREE * this.#free;
    const except: number[] = [];
    let busiest = 0;
    for (const [tenantId, held] of this.#held) {
      if (held >= share) except.push(tenantId);
      else busiest = Math.max(busiest, held);
    }
    const limit = Math.ceil((share - busiest) / (HELD_PER_FREE + 1));
    return { limit: Math.min(limit, Math.max(1, this.#free - 1)), except };
  }

  take(tenantId: number): void {
    this.#free--;
    this.#held.set(tenantId, (this.#held.get(tenantId) ?? 0) + 1);
  }

  release(tenantId: number): void {
    this.#free++;
    const held = (this.#held.get(tenantId) ?? 0) - 1;
    if (held > 0) this.#held.set(tenantId, held);
    else this.#held.delete(tenantId);
  }
}
