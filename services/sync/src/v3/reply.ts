import type { Requester } from "@insula/http";
import type { Tenant } from "@insula/tenants";
import { readAccountDataChanges } from "../reading/account-data.ts";
import type { Marks, SyncToken } from "../reading/token.ts";
import { openWindow } from "../reading/window.ts";
import type { LongFields } from "../rendering/json-text.ts";
import { accountDataSection } from "./account-data.ts";
import { correctionsSection } from "./corrections.ts";
import { deviceListsSection, keyCountsSection } from "./encryption.ts";
import { toDeviceSection } from "./to-device.ts";
import { shownStandings } from "./partial-rooms.ts";
import { presenceSection } from "./presence.ts";
import { roomsSection } from "./rooms.ts";
import type { Section, SyncOptions } from "./section.ts";

const OTHER_SECTIONS: readonly Section[] = [
  accountDataSection,
  presenceSection,
  toDeviceSection,
  deviceListsSection,
  keyCountsSection,
];

export interface SyncReply {
  readonly next: SyncToken;
  readonly fields: LongFields;
  readonly hasNews: boolean;
}

export async function readReply(
  tenant: Tenant,
  viewer: Requester,
  since: SyncToken | undefined,
  options: SyncOptions,
): Promise<SyncReply> {
  const isCorrection = Boolean(since?.marks.corrections) && !options.fullState;
  const upTo = isCorrection ? since?.position : undefined;
  const window = await openWindow(tenant, viewer, since?.position, { everyRoom: options.fullState, upTo });
  const standings = await shownStandings({ window, filter: options.filter });
  const accountData = await readAccountDataChanges({ ...window, standings });
  const sync = { window, standings, marks: since?.marks, accountData, ...options };
  const fields: LongFields = {};
  const marks: Marks = {};
  let hasNews = false;
  for (const section of [isCorrection ? correctionsSection : roomsSection, ...OTHER_SECTIONS]) {
    const part = await section(sync);
    Object.assign(fields, part.fields);
    Object.assign(marks, part.marks);
    hasNews ||= part.hasNews;
  }
  return { next: { position: window.upTo, marks }, fields, hasNews };
}
