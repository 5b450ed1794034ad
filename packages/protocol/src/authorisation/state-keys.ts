// Rule 9, and what https://github.com/matrix-org/matrix-spec-proposals/pull/3757 puts in its place.
import { badJson, tooLarge } from "../errors.ts";
import { MAX_KEY_BYTES } from "../events/format.ts";
import type { Pdu } from "../events/pdu.ts";
import { isUserId } from "../identifiers/ids.ts";
import { byteLength } from "../json/schemas.ts";
import type { RoomVersion } from "../room-versions.ts";
import { ALLOW, refuse, type RuleContext, type Verdict } from "./rule.ts";

const NO_OWNER = refuse(
  "A state key that starts with @ must be a user ID, alone or followed by _ and a suffix",
);
const TOO_LONG = refuse(
  `Apart from a leading user ID and _, a state key may be at most ${MAX_KEY_BYTES} bytes`,
);

/** A server name holds no underscore, though a localpart may. */
function ownerOf(stateKey: string): string {
  const end = stateKey.indexOf("_", stateKey.indexOf(":"));
  return end === -1 ? stateKey : stateKey.slice(0, end);
}

function authoriseForm(stateKey: string): Verdict {
  // 2
  if (!stateKey.startsWith("@")) return byteLength(stateKey) > MAX_KEY_BYTES ? TOO_LONG : ALLOW;
  // 1.1
  const owner = ownerOf(stateKey);
  if (!isUserId(owner)) return NO_OWNER;
  // 1.2
  return byteLength(stateKey.slice(owner.length + 1)) > MAX_KEY_BYTES ? TOO_LONG : ALLOW;
}

export function authoriseStateKey(
  { state_key: stateKey, sender }: Pdu,
  { version, levels }: RuleContext,
): Verdict {
  if (stateKey === undefined || stateKey === sender) return ALLOW;
  if (!version.ownedState) {
    return stateKey.startsWith("@")
      ? refuse("A state key that starts with @ must be your own user ID")
      : ALLOW;
  }
  const malformed = authoriseForm(stateKey);
  if (malformed !== undefined || !stateKey.startsWith("@")) return malformed;
  // 1.3
  const owner = ownerOf(stateKey);
  return owner === sender || levels.user(sender) > levels.user(owner)
    ? ALLOW
    : refuse(`Only ${owner} and those with a higher power level may set this state`);
}

/** Tells a client of a key that no power level would let it use. */
export function checkStateKeyForm(stateKey: string, version: RoomVersion): void {
  const refusal = version.ownedState ? authoriseForm(stateKey) : ALLOW;
  if (refusal !== undefined) throw (refusal === TOO_LONG ? tooLarge : badJson)(refusal.reason);
}
