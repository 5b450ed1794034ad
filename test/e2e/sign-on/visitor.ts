import { send } from "../../support/http.ts";

const unescape = (text) => text.replaceAll(/&#(\d+);/g, (_all, code) => String.fromCharCode(code));

/** A browser without the rendering: it keeps cookies, fills in forms and follows redirects on this machine. */
export class Visitor {
  cookies = new Map();
  /** Where it is, or where it was sent if that is not on this machine. */
  url: URL;
  status: number;
  headers;
  markup = "";
  #origin;

  constructor(server) {
    this.#origin = server.url;
  }

  get text() {
    const main = /<main>(.*)<\/main>/s.exec(this.markup)?.[1] ?? "";
    return unescape(main.replaceAll(/<[^>]*>/g, "")).replaceAll(/\s+/g, " ");
  }

  /** `stopAt` is the start of a URL not to follow a redirect to. */
  async open(target, { form, stopAt } = {}) {
    const url = (this.url = new URL(target, this.url ?? this.#origin));
    const cookie = [...this.cookies].map((pair) => pair.join("=")).join("; ");
    const reply = await send(url.origin, form ? "POST" : "GET", url.pathname + url.search, {
      body: form && new URLSearchParams(form).toString(),
      headers: { cookie },
    });
    for (const header of reply.headers["set-cookie"] ?? []) {
      const [name, value] = header.split(";")[0].split("=");
      this.cookies.set(name, value);
    }
    Object.assign(this, { status: reply.status, headers: reply.headers, markup: reply.bytes.toString() });
    if (reply.headers.location === undefined) return this;
    this.url = new URL(reply.headers.location, url);
    const follow = this.url.hostname === "127.0.0.1" && !(stopAt && this.url.href.startsWith(stopAt));
    return follow ? this.open(this.url, { stopAt }) : this;
  }

  /** Presses the button of that label, with the form's hidden fields and `fields`. */
  press(label, fields = {}) {
    const button = new RegExp(`<button([^>]*)>\\s*${label}\\s*</button`);
    const form = this.markup.match(/<form.*?<\/form>/gs)?.find((each) => button.test(each));
    if (form === undefined) throw new Error(`No button "${label}" at ${this.url.href}: ${this.text}`);
    const tags = [...form.match(/<input type="hidden"[^>]*>/g), button.exec(form)[1]];
    const given = tags.flatMap((tag) => {
      const [, name, value] = /name="([^"]*)"\s+value="([^"]*)"/.exec(tag) ?? [];
      return name ? [[name, unescape(value)]] : [];
    });
    const action = unescape(/^<form[^>]* action="([^"]*)"/.exec(form)?.[1] ?? "");
    return this.open(action, { form: { ...Object.fromEntries(given), ...fields } });
  }

  follow(label) {
    const href = new RegExp(`<a [^>]*href="([^"]*)"[^>]*>\\s*${label}\\s*</a`).exec(this.markup)?.[1];
    if (href === undefined) throw new Error(`No link "${label}" at ${this.url.href}: ${this.text}`);
    return this.open(unescape(href));
  }

  signIn({ userId, password }) {
    return this.press("Sign in", { user: userId, password });
  }
}

export function visit(server, target, options) {
  return new Visitor(server).open(target, options);
}
