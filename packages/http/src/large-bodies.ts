// Bounds the large bodies that have arrived, from before they are parsed until their requests are answered.

import { noRoomForBody } from "./body.ts";

export const MEGABYTE = 1024 * 1024;
/** No event comes near this, nor does an ordinary transaction. */
export const LARGE_BODY_BYTES = 256 * 1024;
const BUDGET = 64 * MEGABYTE;
const PER_SENDER = 16 * MEGABYTE;

const bySender = new Map<string, number>();
let inAll = 0;

/** Throws a 429 if there is no room. Otherwise it gives the function that frees the room again. */
export function admitLargeBody(sender: string, bytes: number): () => void {
  if (inAll + bytes > BUDGET || (bySender.get(sender) ?? 0) + bytes > PER_SENDER) throw noRoomForBody();
  hold(sender, bytes);
  return () => hold(sender, -bytes);
}

function hold(sender: string, bytes: number): void {
  const held = (bySender.get(sender) ?? 0) + bytes;
  if (held === 0) bySender.delete(sender);
  else bySender.set(sender, held);
  inAll += bytes;
}
