import { isDeepStrictEqual } from "node:util";
import { path } from "../support/http.ts";

/**
 * Throws unless `events` hold exactly the acknowledged messages, each sender's in the order sent.
 * `acknowledged` maps a user id to event ids. With `text`, each must be just that text message.
 */
export function checkDelivery(acknowledged, events, text) {
  const arrived = new Map<string, string[]>([...acknowledged.keys()].map((sender) => [sender, []]));
  for (const { type, sender, event_id: eventId, content } of events) {
    if (type !== "m.room.message") continue;
    if (!arrived.has(sender)) throw new Error(`${eventId} arrived from ${sender}, who sent nothing`);
    if (text !== undefined && !isDeepStrictEqual(content, { msgtype: "m.text", body: text }))
      throw new Error(`${eventId} was altered`);
    arrived.get(sender).push(eventId);
  }
  for (const [sender, sent] of acknowledged) {
    const got = arrived.get(sender);
    if (got.length !== sent.length)
      throw new Error(`${sender} sent ${sent.length}, and ${got.length} arrived`);
    if (new Set(got).size !== got.length) throw new Error(`A message of ${sender} arrived twice`);
    const wrong = sent.findIndex((eventId, index) => eventId !== got[index]);
    if (wrong >= 0) throw new Error(`Message ${wrong} of ${sender} is ${got[wrong]}, not ${sent[wrong]}`);
  }
}

export async function wholeHistory(user, roomId) {
  const pages = [];
  let from;
  do {
    const { chunk, end } = await user.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 1000, from });
    pages.push(chunk);
    from = end === from ? undefined : end;
  } while (from !== undefined);
  return pages.flat().toReversed();
}
