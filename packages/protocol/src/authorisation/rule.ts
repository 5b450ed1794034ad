import type { RoomEvent } from "../events/pdu.ts";
import type { RoomVersion } from "../room-versions.ts";
import type { PowerLevels, StateLookup } from "./power-levels.ts";

/** Why an event is not allowed, in words for the user who sent it. */
export interface Refusal {
  reason: string;
}

/** A rule's outcome: undefined allows the event. */
export type Verdict = Refusal | undefined;

export const ALLOW = undefined;

export function refuse(reason: string): Refusal {
  return { reason };
}

/** The room that an event is judged against. */
export interface RuleContext {
  version: RoomVersion;
  state: StateLookup;
  create: RoomEvent;
  levels: PowerLevels;
}

export const NOT_IN_ROOM = refuse("You are not in this room");

export function requireLevel(held: number, needed: number, action: string): Verdict {
  return held >= needed ? ALLOW : refuse(`You need power level ${needed} to ${action}, and you have ${held}`);
}
