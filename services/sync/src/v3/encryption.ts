// https://spec.matrix.org/v1.19/client-server-api/#e2e-extensions-to-sync

import { keyCounts } from "@insula/accounts/keys";
import { readDeviceLists } from "../reading/device-lists.ts";
import type { Part, Sync } from "./section.ts";

export async function deviceListsSection({ window }: Sync): Promise<Part> {
  const lists = await readDeviceLists(window);
  const hasNews = lists.changed.length + lists.left.length > 0;
  return { fields: { device_lists: hasNews ? JSON.stringify(lists) : undefined }, hasNews };
}

/** The mark is how many keys the device was told that it had. Having fewer is news: it should upload more. */
export async function keyCountsSection({ window, marks }: Sync): Promise<Part> {
  const { oneTime, unusedFallbackTypes } = await keyCounts(window.tenant, window.viewer);
  const total = Object.values(oneTime).reduce((sum, count) => sum + count, unusedFallbackTypes.length);
  return {
    fields: {
      device_one_time_keys_count: JSON.stringify(oneTime),
      device_unused_fallback_key_types: JSON.stringify(unusedFallbackTypes),
    },
    hasNews: total < Number(marks?.keys),
    marks: { keys: total === 0 ? undefined : String(total) },
  };
}
