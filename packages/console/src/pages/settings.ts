import { parse, stringify } from "yaml";
import { ApiError, ask, tenantPath } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { go, hrefOf, type Page } from "../navigation.ts";
import { field, form, VERBATIM } from "../parts/forms.ts";
import { heading } from "../parts/text.ts";
import { Settings, Tenant } from "../replies.ts";
import { type Entry, GENERAL, QUOTAS, takeField } from "./setting-fields.ts";

export function newTenantPage(): Page {
  const name = h("input", {
    ...VERBATIM,
    required: true,
    autofocus: true,
    pattern: String.raw`\s*\S+\s*`,
    placeholder: "example.org",
  });
  const { content, read } = editor(
    {},
    field("Server name", name, "The end of every user id. It cannot be changed later."),
  );
  const create = form({
    content,
    action: "Create the tenant",
    beside: h("a", { href: hrefOf(), class: "button" }, "Cancel"),
    async submit() {
      const [serverName, body] = [name.value.trim(), read()];
      // The same request would replace the settings of one that exists.
      if (await exists(serverName)) throw new Error(`There is already a tenant ${serverName}.`);
      await ask(tenantPath(serverName), Tenant, { method: "PUT", body });
      go(hrefOf("tenants", serverName), `Created ${serverName}`);
    },
  });
  return { title: "New tenant", content: [heading("New tenant"), create] };
}

export function settingsForm(tenant: Tenant): HTMLElement {
  const path = tenantPath(tenant.server_name);
  const { content, read } = editor(entryOf(tenant));
  return form({
    content,
    action: "Save",
    async submit() {
      const body = read();
      if (JSON.stringify(entryOf(await ask(path, Tenant))) !== JSON.stringify(entryOf(tenant))) {
        throw new Error(
          "Someone has changed these settings since you opened them. Reload the page to see theirs.",
        );
      }
      await ask(path, Tenant, { method: "PUT", body });
      go(location.hash, "Saved. The settings apply from now on.");
    },
  });
}

function entryOf({ hosts, settings }: Tenant): Entry {
  return { ...settings, hosts };
}

function exists(serverName: string): Promise<boolean> {
  return ask(tenantPath(serverName), Tenant).then(
    () => true,
    (error: unknown) => {
      if (error instanceof ApiError && error.status === 404) return false;
      throw error;
    },
  );
}

/** Takes `entry` apart into fields. `read` puts it together again, as it has been edited. */
function editor(entry: Entry, nameField?: Child): { content: Child[]; read: () => Entry } {
  const general = GENERAL.map((setting) => takeField(entry, setting));
  const quotas = QUOTAS.map((setting) => takeField(entry, setting));
  const others = Object.keys(entry);
  const yaml = h(
    "textarea",
    { ...VERBATIM, rows: 12, placeholder: "federation:\n  deny: [spam.example]" },
    others.length > 0 && stringify(entry),
  );
  const group = (title: string, ...fields: Child[]): HTMLElement =>
    h("fieldset", { class: "card" }, h("legend", {}, title), h("div", { class: "fields" }, ...fields));
  return {
    content: [
      group("General", nameField, ...general.map(({ element }) => element)),
      group("Quotas", ...quotas.map(({ element }) => element)),
      // Closed at first, because these may hold secrets.
      h(
        "details",
        { class: "card" },
        h(
          "summary",
          {},
          "Other settings",
          h("small", {}, others.join(", ") || "Sign-on, email, federation, bridges and more"),
        ),
        field("YAML, as in a tenant file", yaml, "What is left out follows the deployment's defaults."),
      ),
    ],
    read() {
      const edited = Settings.safeParse(parse(yaml.value) ?? {}).data;
      if (edited === undefined)
        throw new Error("The other settings must be keys and values, as in a tenant file.");
      for (const setting of [...general, ...quotas]) setting.putInto(edited);
      return edited;
    },
  };
}
