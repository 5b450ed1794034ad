// MSC3884
import { keyCounts } from "@insula/accounts/keys";
import { readDeviceLists } from "../../reading/device-lists.ts";
import { type ExtensionReading, type Part, windowFor } from "./extension.ts";

/** The mark is how many keys the device was told that it had. Having fewer is news: it should upload more. */
export async function encryption(reading: ExtensionReading): Promise<Part | undefined> {
  const { tenant, viewer, marks } = reading;
  const window = await windowFor(reading, "e2ee");
  if (window === undefined) return undefined;
  // A client that enables it late takes its picture of other people's devices to be as new as its `pos`.
  const [lists, { oneTime, unusedFallbackTypes }] = await Promise.all([
    readDeviceLists(window.since === undefined ? reading.window : window),
    keyCounts(tenant, viewer),
  ]);
  const hasLists = lists.changed.length + lists.left.length > 0;
  const total = Object.values(oneTime).reduce((sum, count) => sum + count, unusedFallbackTypes.length);
  return {
    content: {
      device_lists: hasLists ? { changed: [...lists.changed], left: [...lists.left] } : undefined,
      device_one_time_keys_count: oneTime,
      device_unused_fallback_key_types: [...unusedFallbackTypes],
    },
    hasNews: hasLists || window.since === undefined || total < Number(marks?.keys),
    marks: { keys: total === 0 ? undefined : String(total) },
  };
}
