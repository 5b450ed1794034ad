import type { Exchange } from "../endpoint.ts";

/** A browser's cookies for this tenant. Scripts cannot read them, and other sites' forms do not send them. */
export class Cookies {
  /** The Set-Cookie headers of the reply. */
  readonly changed: string[] = [];
  readonly #values = new Map<string, string>();
  readonly #secure: boolean;

  constructor({ tenant, request }: Exchange) {
    this.#secure = tenant.publicUrl.startsWith("https:");
    for (const pair of request.headers.cookie?.split(";") ?? []) {
      const [name = "", value = ""] = pair.trim().split("=");
      this.#values.set(name, value);
    }
  }

  get(name: string): string | undefined {
    const value = this.#values.get(this.#fullName(name));
    return value ? Buffer.from(value, "base64url").toString() : undefined;
  }

  /** With no lifetime, it lasts until the browser is closed. A lifetime of 0 deletes it. */
  set(name: string, value: string, lifetimeSeconds?: number): void {
    const encoded = Buffer.from(value).toString("base64url");
    this.#values.set(this.#fullName(name), lifetimeSeconds === 0 ? "" : encoded);
    const attributes = [
      "Path=/; HttpOnly; SameSite=Lax",
      ...(this.#secure ? ["Secure"] : []),
      ...(lifetimeSeconds === undefined ? [] : [`Max-Age=${lifetimeSeconds}`]),
    ];
    this.changed.push(`${this.#fullName(name)}=${encoded}; ${attributes.join("; ")}`);
  }

  /** The prefix keeps a tenant on a sibling domain from setting this one's cookies. */
  #fullName(name: string): string {
    return `${this.#secure ? "__Host-" : ""}insula_${name}`;
  }
}
