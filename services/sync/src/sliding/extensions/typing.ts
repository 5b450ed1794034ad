// MSC3961
import type { RoomId } from "@insula/protocol";
import { followTyping, readTyping } from "@insula/rooms/typing";
import type { ExtensionReading, Part } from "./extension.ts";

export async function typing(reading: ExtensionReading): Promise<Part | undefined> {
  const { tenant, request, selection, order, window, marks } = reading;
  const scope = request.extensions.typing;
  if (scope === undefined) return undefined;
  // Typing is looked for in the covered rooms, but cleared in any: one that has left the window must not stay stuck.
  const joined = {
    size: Infinity,
    has: (roomId: RoomId) =>
      order.joined.has(roomId) && selection.rooms.get(roomId)?.match.isIn(scope) === true,
    keys: () => order.joined.keys(),
  };
  const { rooms, told } = readTyping(await followTyping(tenant), {
    told: marks && (marks.typing ?? ""),
    joined,
    ignored: window.ignored,
  });
  const events = Array.from(
    rooms,
    ([roomId, user_ids]) => [roomId, { type: "m.typing", content: { user_ids } }] as const,
  );
  return { content: { rooms: Object.fromEntries(events) }, hasNews: rooms.size > 0, marks: { typing: told } };
}
