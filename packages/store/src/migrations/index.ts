import { accounts } from "./accounts.ts";
import { administration } from "./administration.ts";
import { applicationServices } from "./application-services.ts";
import { core } from "./core.ts";
import { encryption } from "./encryption.ts";
import { ephemeral } from "./ephemeral.ts";
import { federationEdus } from "./federation-edus.ts";
import { federation } from "./federation.ts";
import { identity } from "./identity.ts";
import { media } from "./media.ts";
import { notifications } from "./notifications.ts";
import { operator } from "./operator.ts";
import { partialState } from "./partial-state.ts";
import { placement } from "./placement.ts";
import { relations } from "./relations.ts";
import { roomDirectory } from "./room-directory.ts";
import { roomLists } from "./room-lists.ts";
import { rooms } from "./rooms.ts";
import { search } from "./search.ts";
import { signOn } from "./sign-on.ts";
import { userData } from "./user-data.ts";

/**
 * Applied in the order of their numbers. A migration that has been released is never edited: add another. Start
 * its name with "add-" if the previous release can run on its result: see docs/upgrades.md.
 */
export const MIGRATIONS: readonly (readonly [number: number, name: string, sql: string])[] = [
  [10, "core", core],
  [20, "accounts", accounts],
  [21, "user-data", userData],
  [22, "sign-on", signOn],
  [23, "encryption", encryption],
  [30, "rooms", rooms],
  [31, "room-directory", roomDirectory],
  [32, "relations", relations],
  [33, "search", search],
  [40, "ephemeral", ephemeral],
  [41, "room-lists", roomLists],
  [50, "media", media],
  [60, "federation", federation],
  [61, "federation-edus", federationEdus],
  [62, "partial-state", partialState],
  [70, "notifications", notifications],
  [71, "application-services", applicationServices],
  [80, "identity", identity],
  [90, "operator", operator],
  [91, "placement", placement],
  [93, "administration", administration],
];
