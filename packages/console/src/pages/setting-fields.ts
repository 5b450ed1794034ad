// The settings that have a field of their own. All others are edited as YAML.

import { h } from "../dom.ts";
import { field, VERBATIM } from "../parts/forms.ts";
import { Settings } from "../replies.ts";

export type Entry = Record<string, unknown>;

interface Kind {
  control(): HTMLInputElement | HTMLSelectElement;
  show(value: unknown): string;
  read(typed: string): unknown;
}

export interface SettingField {
  /** Its key, after that of the group that it is in. */
  readonly path: readonly [string] | readonly [string, string];
  readonly label: string;
  readonly hint?: string;
  readonly kind: Kind;
}

const MEGABYTE = 1_000_000;

const plain = { show: String, read: String };
const words: Kind = { ...plain, control: () => h("input") };
const address: Kind = { ...plain, control: () => h("input", { ...VERBATIM, type: "url" }) };

const number = (step: 1 | "any"): Kind => ({
  control: () => h("input", { type: "number", min: 0, step, placeholder: "No limit" }),
  show: String,
  read: Number,
});

const megabytes: Kind = {
  ...number("any"),
  show: (value) => String(Number(value) / MEGABYTE),
  read: (typed) => Math.round(Number(typed) * MEGABYTE),
};

const names: Kind = {
  control: () => h("input", VERBATIM),
  show: (value) => [value].flat().join(", "),
  read: (typed) => typed.split(/[\s,]+/).filter(Boolean),
};

const choice = (options: Readonly<Record<string, string>>): Kind => ({
  ...plain,
  control: () =>
    h("select", {}, ...Object.entries(options).map(([value, text]) => h("option", { value }, text))),
});

export const GENERAL: readonly SettingField[] = [
  { path: ["display_name"], label: "Display name", hint: "What its pages and emails call it.", kind: words },
  {
    path: ["registration"],
    label: "Registration",
    kind: choice({
      "": "As the deployment's default",
      closed: "Closed",
      token: "With a token",
      open: "Open to anyone",
    }),
  },
  {
    path: ["public_url"],
    label: "Public URL",
    hint: "Where clients reach it, if not at its server name.",
    kind: address,
  },
  {
    path: ["hosts"],
    label: "Other hosts",
    hint: "Further names that it answers for, with commas between.",
    kind: names,
  },
];

export const QUOTAS: readonly SettingField[] = [
  { path: ["quotas", "users"], label: "Users", kind: number(1) },
  { path: ["quotas", "monthly_active_users"], label: "Monthly active users", kind: number(1) },
  { path: ["media", "quota_bytes"], label: "Media, in MB", kind: megabytes },
  { path: ["quotas", "requests_per_second"], label: "Requests a second", kind: number("any") },
  {
    path: ["quotas", "admin_contact"],
    label: "Contact",
    hint: "For users who are turned away, such as mailto:help@example.org.",
    kind: address,
  },
];

/** Moves the setting out of `entry` and into a field. `putInto` gives it back, unless the field is left empty. */
export function takeField(
  entry: Entry,
  { path, label, hint, kind }: SettingField,
): { element: HTMLElement; putInto(edited: Entry): void } {
  const value = take(entry, path);
  const control = kind.control();
  control.value = value === undefined ? "" : kind.show(value);
  return {
    element: field(label, control, hint),
    putInto(edited) {
      const [key, inner] = path;
      if (control.value.trim() === "") return;
      const typed = kind.read(control.value.trim());
      edited[key] = inner === undefined ? typed : { ...groupOf(edited, key), [inner]: typed };
    },
  };
}

function take(entry: Entry, [key, inner]: SettingField["path"]): unknown {
  const { [inner ?? key]: value, ...others } =
    inner === undefined ? { [key]: entry[key] } : groupOf(entry, key);
  if (Object.keys(others).length > 0) entry[key] = others;
  else delete entry[key];
  return value;
}

function groupOf(entry: Entry, key: string): Entry {
  const group = Settings.safeParse(entry[key] ?? {}).data;
  if (group === undefined) throw new Error(`In the other settings, ${key} must hold keys and values.`);
  return group;
}
