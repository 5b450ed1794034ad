// https://spec.matrix.org/v1.19/client-server-api/#profiles
import {
  byteLength,
  invalidParam,
  type Json,
  type JsonObject,
  MatrixError,
  stringifyJson,
} from "@insula/protocol";
import { z } from "zod";

export type Profile = Readonly<JsonObject> & { readonly displayname?: string; readonly avatar_url?: string };

const MAX_KEY_BYTES = 255;
const MAX_PROFILE_BYTES = 65_535;
/** The name is copied into member events, which must stay well within an event's size. */
const MAX_NAME_BYTES = 1024;

/** https://spec.matrix.org/v1.19/appendices/#common-namespaced-identifier-grammar */
export const ProfileKey = z.string().regex(/^[a-z][a-z0-9_.-]*$/, "expected a namespaced identifier");

/** The profile with one field set, or removed if `value` is undefined. */
export function withField(profile: Profile, key: string, value: Json | undefined): Profile {
  if (byteLength(key) > MAX_KEY_BYTES) {
    throw new MatrixError(400, "M_KEY_TOO_LARGE", `A profile key may hold at most ${MAX_KEY_BYTES} bytes`);
  }
  const changed: Profile = { ...profile, [key]: value === undefined ? value : checkedValue(key, value) };
  if (byteLength(stringifyJson(changed)) > MAX_PROFILE_BYTES) {
    throw new MatrixError(400, "M_PROFILE_TOO_LARGE", "A profile must be smaller than 64 KiB");
  }
  return changed;
}

function checkedValue(key: string, value: Json): Json | undefined {
  if (key !== "displayname" && key !== "avatar_url" && key !== "m.tz") return value;
  if (typeof value !== "string" || !value.isWellFormed()) throw invalidParam(`"${key}" must be a string`);
  // How clients removed these fields before there was a DELETE.
  if (value === "") return undefined;
  if (byteLength(value) > MAX_NAME_BYTES) {
    throw invalidParam(`"${key}" may hold at most ${MAX_NAME_BYTES} bytes`);
  }
  return value;
}
