// https://spec.matrix.org/v1.19/identity-service-api/#key-management
import { decodeBase64, encodeBase64, notFound } from "@insula/protocol";
import { z } from "zod";
import { isEphemeralKeyValid } from "../invitations/storage.ts";
import { operation } from "../requests/operation.ts";
import { KEY_ID, longTermKey } from "./secrets.ts";

/** In either alphabet. A "+" that was not percent-encoded arrives as a space. */
const KeyQuery = z.object({
  public_key: z
    .string()
    .transform((key) => encodeBase64(decodeBase64(key.replaceAll(" ", "+")) ?? Buffer.alloc(0))),
});

const isValid = operation({
  method: "GET",
  path: "/pubkey/isvalid",
  auth: "none",
  input: KeyQuery,
  handle: async ({ tenant, input }) => ({
    valid: input.public_key === (await longTermKey(tenant)).publicKey,
  }),
});

const isEphemeralValid = operation({
  method: "GET",
  path: "/pubkey/ephemeral/isvalid",
  auth: "none",
  input: KeyQuery,
  handle: async ({ tenant, input }) => ({ valid: await isEphemeralKeyValid(tenant, input.public_key) }),
});

const publicKey = operation({
  method: "GET",
  path: "/pubkey/:keyId",
  auth: "none",
  input: z.object({ keyId: z.string() }),
  async handle({ tenant, input }) {
    if (input.keyId !== KEY_ID) throw notFound(`This identity service's only key is ${KEY_ID}`);
    return { public_key: (await longTermKey(tenant)).publicKey };
  },
});

export const operations = [isValid, isEphemeralValid, publicKey];
