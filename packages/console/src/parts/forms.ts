import { button, type Child, fill, h } from "../dom.ts";
import { problem } from "./text.ts";

let lastId = 0;

/** For input that a phone must not correct. */
export const VERBATIM = { autocapitalize: "none", autocomplete: "off", spellcheck: "false" };

export function field(label: string, control: HTMLElement, hint?: string): HTMLElement {
  control.id = `field-${++lastId}`;
  const hintId = `${control.id}-hint`;
  if (hint !== undefined) control.setAttribute("aria-describedby", hintId);
  return h(
    "div",
    { class: "field" },
    h("label", { for: control.id }, label),
    control,
    hint !== undefined && h("small", { id: hintId }, hint),
  );
}

export interface FormSpec {
  readonly content: readonly Child[];
  readonly action: string;
  readonly style?: "danger" | "plain";
  readonly beside?: Child;
  /** What it throws is shown, and what was typed stays. */
  submit(): Promise<void>;
}

export function form(spec: FormSpec): HTMLFormElement {
  const problems = h("div");
  const action = h(
    "button",
    { class: spec.style === "plain" ? undefined : `primary ${spec.style ?? ""}` },
    spec.action,
  );
  const element = h(
    "form",
    {},
    ...spec.content,
    problems,
    h("div", { class: "actions" }, action, spec.beside),
  );
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    // Not `disabled`, which would take the keyboard's focus away.
    if (action.ariaDisabled !== null) return;
    action.ariaDisabled = "true";
    fill(problems);
    void spec
      .submit()
      .catch((error: unknown) => {
        fill(problems, problem(error));
        problems.scrollIntoView({ block: "nearest" });
      })
      .finally(() => (action.ariaDisabled = null));
  });
  return element;
}

/** It closes when it is cancelled, or when a page is shown. */
export function openDialog(title: string, spec: FormSpec): void {
  const dialog = h("dialog", { "aria-label": title }, h("h2", {}, title));
  dialog.append(form({ ...spec, beside: button("Cancel", () => dialog.close()) }));
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}
