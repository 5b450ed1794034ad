import type { Pdu } from "../events/pdu.ts";
import { isJsonObject, type Json, type JsonObject, objectAt, valueAt } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";
import { creatorsOf, readLevel } from "./power-levels.ts";
import { ALLOW, refuse, type RuleContext, type Verdict } from "./rule.ts";

const SINGLE_LEVELS = ["users_default", "events_default", "state_default", "ban", "redact", "kick", "invite"];

/** Rules 10.1 to 10.4, which make the content malformed whoever sends it. */
export function checkPowerLevelContent(
  content: JsonObject,
  { version, create }: Pick<RuleContext, "version" | "create">,
): Verdict {
  const isLevel = (value: Json | undefined): boolean =>
    value === undefined || readLevel(value, version) !== undefined;
  const isLevelMap = (value: Json | undefined): boolean =>
    value === undefined || (isJsonObject(value) && Object.values(value).every(isLevel));

  if (version.integerPowerLevels) {
    // 10.1
    const single = SINGLE_LEVELS.find((key) => !isLevel(content[key]));
    if (single !== undefined) return refuse(`The power level ${single} must be an integer`);
    // 10.2
    const map = ["events", "notifications"].find((key) => !isLevelMap(content[key]));
    if (map !== undefined) return refuse(`The power levels in ${map} must be an object of integers`);
  }
  // 10.3. The spec asks for valid user IDs. Synapse asks only for a sigil and a colon, and every event that follows
  // cites the power levels, so to refuse one mistyped key would be to lose the room.
  const resemblesUserId = (key: string): boolean => key.startsWith("@") && key.includes(":");
  const users = objectAt(content, "users") ?? {};
  if (!isLevelMap(content.users) || !Object.keys(users).every(resemblesUserId)) {
    return refuse("The power levels in users must be an object of valid user IDs and integers");
  }
  // 10.4
  const creators = version.privilegedCreators ? creatorsOf(create, version) : [];
  const listed = creators.find((creator) => Object.hasOwn(users, creator));
  return listed === undefined
    ? ALLOW
    : refuse(`${listed} is a creator of this room, so cannot be listed in users`);
}

/** Rule 10. */
export function authorisePowerLevels({ content, sender }: Pdu, context: RuleContext): Verdict {
  const { state, version, levels } = context;
  const malformed = checkPowerLevelContent(content, context);
  if (malformed !== undefined) return malformed;
  // 10.5
  const current = state("m.room.power_levels", "")?.pdu.content;
  if (current === undefined) return ALLOW;

  const own = levels.user(sender);
  const changesIn = (key: string): LevelChange[] => {
    const [before, after] = [objectAt(current, key), objectAt(content, key)];
    return changes(Object.keys({ ...before, ...after }), before, after, version);
  };
  // 10.6, 10.7, 10.8
  const tooHigh = [
    ...changes(SINGLE_LEVELS, current, content, version),
    ...changesIn("events"),
    ...(version.guardedNotificationLevels ? changesIn("notifications") : []),
  ].find(({ before, after }) => before > own || after > own);
  if (tooHigh !== undefined)
    return refuse(`You cannot change the level of ${tooHigh.key} from or to one above yours`);

  for (const { key, before, after } of changesIn("users")) {
    // 10.9
    if (key !== sender && before >= own)
      return refuse(`You cannot change the level of ${key}: it is not below yours`);
    // 10.10
    if (after > own) return refuse(`You cannot give ${key} a power level above your own`);
  }
  return ALLOW;
}

/** An absent level is -Infinity, which no rule objects to. */
interface LevelChange {
  key: string;
  before: number;
  after: number;
}

function changes(
  keys: string[],
  before: JsonObject | undefined,
  after: JsonObject | undefined,
  version: RoomVersion,
): LevelChange[] {
  const levelIn = (levels: JsonObject | undefined, key: string): number =>
    readLevel(valueAt(levels, key), version) ?? -Infinity;
  return keys
    .map((key) => ({ key, before: levelIn(before, key), after: levelIn(after, key) }))
    .filter((change) => change.before !== change.after);
}
