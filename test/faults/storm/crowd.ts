import { setTimeout as sleep } from "node:timers/promises";
import { eventually } from "../../support/index.ts";

const USUAL_PAUSE_MS = 300;

/** Has each actor take step after step. */
export class Crowd {
  failures = [];

  constructor(actors) {
    this.actors = actors.map((actor) => ({ ...actor, done: 0, isStopping: false }));
    for (const actor of this.actors)
      actor.stopped = this.#act(actor).catch((error) => this.failures.push(`${actor.name}: ${error}`));
  }

  /** Waits until those actors have each finished that many more steps. */
  async rounds(isChosen, more, patienceMs) {
    const goals = this.actors.filter(isChosen).map((actor) => [actor, actor.done + more]);
    await eventually(() => {
      const stuck = goals.filter(([actor, goal]) => actor.done < goal).map(([{ name }]) => name);
      if (stuck.length > 0 && this.failures.length === 0) throw new Error(`Stuck: ${stuck.join(", ")}`);
    }, patienceMs);
    if (this.failures.length > 0) throw new Error(this.failures.join("\n"));
  }

  async stop(isChosen) {
    const chosen = this.actors.filter(isChosen);
    for (const actor of chosen) actor.isStopping = true;
    await Promise.all(chosen.map(({ stopped }) => stopped));
  }

  async #act(actor) {
    while (!actor.isStopping) {
      await actor.step();
      actor.done++;
      await sleep(actor.pauseMs ?? USUAL_PAUSE_MS);
    }
  }
}
