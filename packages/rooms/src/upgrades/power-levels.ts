import {
  isJsonObject,
  isUserId,
  type Json,
  type JsonObject,
  objectAt,
  readLevel,
  type RoomVersion,
  type UserId,
} from "@insula/protocol";

const SINGLE_LEVELS = ["users_default", "events_default", "state_default", "ban", "redact", "kick", "invite"];
const LEVEL_MAPS = ["users", "events", "notifications"];

export interface Side {
  readonly version: RoomVersion;
  readonly creators: readonly UserId[];
}

/** The old room's power levels, in a form that the new room's version accepts and that means the same. */
export function carriedLevels(content: JsonObject | undefined, from: Side, to: Side): JsonObject {
  const levels = asIntegers(content ?? {}, from.version);
  const users = new Map(Object.entries(objectAt(levels, "users") ?? {}).filter(([key]) => isUserId(key)));
  const outrankedAll = from.version.privilegedCreators && !to.version.privilegedCreators;
  if (outrankedAll || content === undefined) {
    for (const creator of from.creators) users.set(creator, Math.max(100, highestLevel(levels)));
  }
  if (to.version.privilegedCreators) for (const creator of to.creators) users.delete(creator);
  return { ...levels, users: Object.fromEntries(users) };
}

/** Lets the upgrader send everything that is carried over, and ban anyone, until the real levels are set. */
export function withFullPower(levels: JsonObject, userId: UserId): JsonObject {
  const level = Math.min(highestLevel(levels) + 1, Number.MAX_SAFE_INTEGER);
  return { ...levels, users: { ...objectAt(levels, "users"), [userId]: level } };
}

/** Stops ordinary members from talking or inviting. */
export function lockedLevels(content: JsonObject, version: RoomVersion): JsonObject {
  const levelOf = (key: string): number => readLevel(content[key], version) ?? 0;
  const floor = Math.max(50, levelOf("users_default") + 1);
  return {
    ...content,
    events_default: Math.max(floor, levelOf("events_default")),
    invite: Math.max(floor, levelOf("invite")),
  };
}

/** Old versions allow levels that are strings, fractions, or too large for canonical JSON. */
function asIntegers(content: JsonObject, version: RoomVersion): JsonObject {
  const integer = (value: Json | undefined): number | undefined => {
    const level = readLevel(value, version);
    return level && Math.max(Number.MIN_SAFE_INTEGER, Math.min(level, Number.MAX_SAFE_INTEGER));
  };
  const integers = (value: Json | undefined): JsonObject | undefined =>
    isJsonObject(value) ? mapValues(value, (_key, each) => integer(each)) : undefined;
  return mapValues(content, (key, value) => {
    if (SINGLE_LEVELS.includes(key)) return integer(value);
    return LEVEL_MAPS.includes(key) ? integers(value) : value;
  });
}

function mapValues(
  object: JsonObject,
  map: (key: string, value: Json | undefined) => Json | undefined,
): JsonObject {
  const entries = Object.entries(object).map(([key, value]) => [key, map(key, value)] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** At least 50, which is what a level that is left out can mean. */
function highestLevel(levels: JsonObject): number {
  const all = [
    ...SINGLE_LEVELS.map((key) => levels[key]),
    ...LEVEL_MAPS.flatMap((key) => Object.values(objectAt(levels, key) ?? {})),
  ];
  return all.filter((level) => typeof level === "number").reduce((a, b) => Math.max(a, b), 50);
}
