import { batchText } from "../rendering/json-text.ts";
import { type Part, plainEvents, type Sync } from "./section.ts";

export function accountDataSection({ accountData, filter }: Sync): Part {
  const events = plainEvents(accountData.global, filter.account_data);
  const hasNews = events.length > 0;
  return { fields: { account_data: hasNews ? batchText(events) : undefined }, hasNews };
}
