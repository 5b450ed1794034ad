// What an inviter says of the room and of themselves. It is shown to a stranger, and all of it stays text.
import { MxcUri, type UserId } from "@insula/protocol";
import { z } from "zod";

const MAX_LENGTH = 100;

/** One short line, with nothing that could hide or reorder the words around it. */
const Line = z
  .string()
  .transform((text) =>
    text
      .replaceAll(/[\s\p{Cc}\p{Bidi_Control}]+/gu, " ")
      .trim()
      .slice(0, MAX_LENGTH)
      .toWellFormed(),
  )
  .pipe(z.string().min(1))
  .optional()
  .catch(undefined);

/** Homeservers pass on whatever the room's state holds, so what is unfit is left out and not refused. */
export const Details = z.object({
  room_name: Line,
  room_alias: Line,
  room_type: Line,
  room_avatar_url: MxcUri.optional().catch(undefined),
  sender_display_name: Line,
});
export type Details = z.output<typeof Details>;

/** Such as `Ann (@ann:example.org) has invited you to the space “Choir”`. The id shows who is behind a name. */
export function headline({
  sender,
  details,
}: {
  readonly sender: UserId;
  readonly details: Details;
}): string {
  const { sender_display_name: name, room_type: type, room_name: title = details.room_alias } = details;
  const userId = Line.parse(sender);
  const inviter = name === undefined || name === sender ? userId : `${name} (${userId})`;
  const kind = type === "m.space" ? "space" : "room";
  return `${inviter} has invited you to ${title === undefined ? `a ${kind}` : `the ${kind} “${title}”`}`;
}

/** The room's members see this, so it gives away at most a letter of each half, and none of a short one. */
export function redactedAddress(address: string): string {
  const hint = (part: string): string =>
    (/^[^.]{4}/u.test(part) ? (/^./u.exec(part)?.[0] ?? "") : "") + "...";
  return address.split("@").map(hint).join("@");
}
