import { createHash } from "node:crypto";

/** The same choices for the same seed. */
export class Dice {
  #seed;
  #throws = 0;

  constructor(seed) {
    this.#seed = seed;
  }

  /** From `low` up to and including `high`. */
  between(low, high) {
    const digest = createHash("sha256")
      .update(`${this.#seed} ${this.#throws++}`)
      .digest();
    return low + (digest.readUInt32BE() % (high - low + 1));
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  shuffled(items) {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }
}
