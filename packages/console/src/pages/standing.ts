// Suspending, resuming and deleting a tenant.

import { ask, tenantPath } from "../api.ts";
import { button, h } from "../dom.ts";
import { go, hrefOf } from "../navigation.ts";
import { field, openDialog, VERBATIM } from "../parts/forms.ts";
import { Task, Tenant } from "../replies.ts";

export function standingButtons({ server_name: name, suspension }: Tenant): HTMLElement {
  return h(
    "div",
    { class: "actions" },
    suspension === undefined ? button("Suspend", () => suspend(name)) : button("Resume", () => resume(name)),
    button("Delete", () => remove(name), "danger"),
  );
}

function suspend(name: string): void {
  const reason = h("input", { maxlength: 1000, placeholder: "This server is suspended" });
  openDialog(`Suspend ${name}?`, {
    content: [
      h("p", {}, "Its clients and other servers are turned away until you resume it. Nothing is deleted."),
      field("What its users are told", reason),
    ],
    action: "Suspend",
    async submit() {
      const body = { reason: reason.value.trim() || undefined };
      await ask(tenantPath(name, "/suspend"), Tenant, { method: "POST", body });
      go(location.hash, `Suspended ${name}`);
    },
  });
}

function resume(name: string): void {
  openDialog(`Resume ${name}?`, {
    content: [h("p", {}, "Its clients and other servers are let in again at once.")],
    action: "Resume",
    async submit() {
      await ask(tenantPath(name, "/resume"), Tenant, { method: "POST" });
      go(location.hash, `Resumed ${name}`);
    },
  });
}

function remove(name: string): void {
  const typed = h("input", { ...VERBATIM, required: true });
  openDialog(`Delete ${name}?`, {
    content: [
      h("p", {}, "Its accounts, rooms, media and signing keys are removed. This cannot be undone."),
      field("Type the server name to confirm", typed),
    ],
    action: "Delete for good",
    style: "danger",
    async submit() {
      const confirm = typed.value.trim();
      if (confirm !== name) throw new Error(`Type ${name} exactly. Nothing has been deleted.`);
      await ask(tenantPath(name), Task, { method: "DELETE", query: { confirm } });
      go(hrefOf("jobs"), `Deleting ${name}`);
    },
  });
}
