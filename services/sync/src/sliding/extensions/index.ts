import { stringifyJson } from "@insula/protocol";
import type { Marks } from "../../reading/token.ts";
import type { Fields } from "../../rendering/json-text.ts";
import type { Extensions } from "../request.ts";
import { accountData } from "./account-data.ts";
import { encryption } from "./encryption.ts";
import type { Extension, ExtensionReading } from "./extension.ts";
import { presence } from "./presence.ts";
import { receipts } from "./receipts.ts";
import { threadSubscriptions } from "./thread-subscriptions.ts";
import { toDevice } from "./to-device.ts";
import { typing } from "./typing.ts";

const EXTENSIONS: Record<keyof Extensions, Extension> = {
  to_device: toDevice,
  e2ee: encryption,
  account_data: accountData,
  receipts,
  typing,
  presence,
  "io.element.msc4308.thread_subscriptions": threadSubscriptions,
};

export async function readExtensions(
  reading: ExtensionReading,
): Promise<{ fields: Fields; marks: Marks; hasNews: boolean }> {
  const parts = await Promise.all(
    Object.entries(EXTENSIONS).map(async ([name, read]) => [name, await read(reading)] as const),
  );
  return {
    fields: Object.fromEntries(parts.map(([name, part]) => [name, part && stringifyJson(part.content)])),
    marks: parts.reduce<Marks>((marks, [, part]) => ({ ...marks, ...part?.marks }), reading.marks ?? {}),
    hasNews: parts.some(([, part]) => part?.hasNews),
  };
}
