import { Semaphore } from "@insula/runtime";

const MAX_WAITING = 1000;

/** Has tasks of one name wait for each other in this process, where waiting holds no connection. */
export class Turns {
  readonly #queues = new Map<string, { readonly turn: Semaphore; tasks: number }>();

  async take<T>(name: string, task: () => Promise<T>): Promise<T> {
    const queue = this.#queues.get(name) ?? { turn: new Semaphore(1, MAX_WAITING), tasks: 0 };
    this.#queues.set(name, queue);
    queue.tasks++;
    try {
      return await queue.turn.run(task);
    } finally {
      if (--queue.tasks === 0) this.#queues.delete(name);
    }
  }
}
