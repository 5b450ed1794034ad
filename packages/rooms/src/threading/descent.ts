import type { EventId } from "@insula/protocol";
import { type Child, CHILDREN_AT_ONCE, readFamilies } from "./queries.ts";
import type { ThreadReader } from "./reader.ts";
import type { Branch, Progress } from "./request.ts";

/** One request passes over no more children than this, whether or not it gives them. */
const MAX_STEPS = 5000;
const BRANCHES_AT_ONCE = 100;

interface Unvisited {
  readonly children: Child[];
  /** Whether the table may hold more after these. */
  readonly more: boolean;
}

/**
 * Follows the branches of `progress`, and leaves in it those that remain. An event has one parent, so the only
 * cycle on the way down is one through the anchor, and no list of visited events is needed.
 */
export class Descent {
  readonly #reader: ThreadReader;
  readonly #progress: Progress;
  readonly #given: ReadonlySet<EventId>;
  readonly #unvisited = new Map<EventId, Unvisited>();

  /** `given` are events that were listed ahead of the walk. */
  constructor(reader: ThreadReader, progress: Progress, given: ReadonlySet<EventId>) {
    this.#reader = reader;
    this.#progress = progress;
    this.#given = given;
  }

  /** Stops in front of the first event that there is no room for. */
  async take(limit: number): Promise<number[]> {
    const { branches, window } = this.#progress;
    const nids: number[] = [];
    for (let steps = 0, branch = branches[0]; branch && steps < MAX_STEPS; steps++, branch = branches[0]) {
      const child = await this.#nextChild(branch);
      if (child === undefined) {
        this.#unvisited.delete(branch.id);
        branches.shift();
        continue;
      }
      const wasListed = this.#given.has(child.id) || (window.include_children && branch.depth === 1);
      if (child.shown && !wasListed) {
        if (nids.length === limit) break;
        nids.push(child.nid);
      }
      this.#visit(branch, child);
    }
    return nids;
  }

  #visit(branch: Branch, child: Child): void {
    const { branches, window } = this.#progress;
    this.#unvisited.get(branch.id)?.children.shift();
    branch.visited++;
    branch.last = child.key;
    const below = { id: child.id, depth: branch.depth + 1, visited: 0 };
    if (!child.shown || branch.depth === 0 || !this.#isInWindow(below)) return;
    if (window.depth_first) branches.unshift(below);
    else branches.push(below);
  }

  #isInWindow({ depth, visited }: Branch): boolean {
    const { max_depth: maxDepth, max_breadth: maxBreadth } = this.#progress.window;
    return depth === 0 || ((maxDepth < 0 || depth <= maxDepth) && (maxBreadth < 0 || visited < maxBreadth));
  }

  async #nextChild(branch: Branch): Promise<Child | undefined> {
    if (!this.#isInWindow(branch)) return undefined;
    if (this.#needsReading(branch)) await this.#readFrom(branch);
    return this.#unvisited.get(branch.id)?.children[0];
  }

  #needsReading({ id }: Branch): boolean {
    const unvisited = this.#unvisited.get(id);
    return unvisited === undefined || (unvisited.children.length === 0 && unvisited.more);
  }

  async #readFrom(first: Branch): Promise<void> {
    const upcoming = first.depth === 0 ? [first] : this.#progress.branches.slice(0, BRANCHES_AT_ONCE);
    const unread = upcoming.filter((branch) => this.#needsReading(branch));
    for (const { id } of unread) this.#unvisited.delete(id);
    for (const [id, children] of await readFamilies(this.#reader, this.#progress, unread)) {
      if (!this.#unvisited.has(id))
        this.#unvisited.set(id, { children, more: children.length === CHILDREN_AT_ONCE });
    }
  }
}
