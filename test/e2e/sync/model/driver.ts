import { path } from "../../../support/index.ts";
import { RoomModel } from "./room-model.ts";

const VISIBILITIES = ["world_readable", "shared", "invited", "joined"];

/** Who may move a user from each membership, and to what. */
const MOVES = {
  none: ["self join", "self join", "owner invite", "owner ban"],
  leave: ["self join", "self join", "self join", "owner invite", "owner ban"],
  invite: ["self join", "self join", "self leave", "owner leave", "owner ban"],
  join: ["self join", "self leave", "owner leave", "owner ban"],
  ban: ["owner leave"],
};

/** Does random, legal things in a few public rooms, and keeps a model of each. It knows nothing of syncing. */
export class Driver {
  rooms = [];
  #state;
  #count = 0;

  static async start(server, seed, { users = 3, rooms = 2 } = {}) {
    const driver = new Driver();
    driver.#state = seed;
    [driver.owner, ...driver.users] = await Promise.all(
      Array.from({ length: users + 1 }, () => server.register()),
    );
    while (driver.rooms.length < rooms) {
      const roomId = await driver.owner.createRoom({ preset: "public_chat" });
      const { chunk } = await driver.owner.get(path`/rooms/${roomId}/messages`, { dir: "f", limit: 50 });
      driver.rooms.push(new RoomModel(roomId, chunk));
    }
    return driver;
  }

  /** From the seed alone, by a linear congruential generator. */
  pick(choices) {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return choices[Math.floor((this.#state / 2 ** 32) * choices.length)];
  }

  step() {
    const [room, user] = [this.pick(this.rooms), this.pick(this.users)];
    const [actor, membership] = this.pick(MOVES[room.membership(user.userId) ?? "none"]).split(" ");
    const speaker = room.membership(user.userId) === "join" ? user : this.owner;
    const move = () => this.#move(room, actor === "self" ? user : this.owner, user, membership);
    const say = () =>
      this.#send(room, speaker, "m.room.message", undefined, { msgtype: "m.text", body: "text" });
    const setState = () => this.#send(room, this.owner, "com.example.state", this.pick(["a", "b", ""]), {});
    const setVisibility = () =>
      this.#send(room, this.owner, "m.room.history_visibility", "", {
        history_visibility: this.pick(VISIBILITIES),
      });
    return this.pick([move, move, move, say, say, say, setState, setState, setVisibility])();
  }

  /** Ends with everyone in every room, so that all that they missed must be accounted for. */
  async gatherEveryone() {
    for (const room of this.rooms) {
      for (const user of this.users) {
        if (room.membership(user.userId) === "ban") await this.#move(room, this.owner, user, "leave");
        if (room.membership(user.userId) !== "join") await this.#move(room, user, user, "join");
      }
    }
  }

  #move(room, actor, { userId }, membership) {
    return this.#send(room, actor, "m.room.member", userId, { membership });
  }

  async #send(room, sender, type, state_key, fields) {
    // A server may drop state that repeats what is there.
    const step = ++this.#count;
    const content = { ...fields, reason: `step ${step}` };
    const event_id = await (state_key === undefined
      ? sender.send(room.roomId, content, type)
      : sender.setState(room.roomId, type, content, state_key));
    room.events.push({ event_id, sender: sender.userId, type, state_key, content, step });
  }
}
