import type { Exchange } from "@insula/http";
import { type Html, html } from "@insula/http/pages";
import type { JsonObject } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

export function termsParams({ settings: { terms } }: Tenant): JsonObject {
  const documents = Object.entries(terms?.policies ?? {});
  return {
    policies: Object.fromEntries(documents.map(([id, texts]) => [id, { ...texts, version: terms?.version }])),
  };
}

/** A link to each document, in the browser's language if there is one, and a box whose value is the version. */
export function termsFields({ tenant, request }: Exchange): Html {
  const { terms } = tenant.settings;
  const languages = [...(request.headers["accept-language"]?.match(/\b[a-z]{2,3}\b/g) ?? []), "en"];
  const links = Object.values(terms?.policies ?? {}).map((texts) => {
    const text = languages.map((language) => texts[language]).find(Boolean) ?? Object.values(texts)[0];
    return text && html`<li><a href="${text.url}" target="_blank" rel="noopener">${text.name}</a></li>`;
  });
  return html`<ul>
      ${links}
    </ul>
    <label
      ><input type="checkbox" name="accept" value="${terms?.version}" required />I have read and accept
      these</label
    >
    <button>Continue</button>`;
}
