import { button, fill, h } from "./dom.ts";
import { currentSegments, hrefOf, links, notice, type Page } from "./navigation.ts";
import { auditLog } from "./pages/audit.ts";
import { failingDestinations } from "./pages/federation.ts";
import { jobs } from "./pages/jobs.ts";
import { newTenantPage } from "./pages/settings.ts";
import { signInPage } from "./pages/sign-in.ts";
import { tenantPage } from "./pages/tenant.ts";
import { tenantsPage } from "./pages/tenants.ts";
import { heading, problem } from "./parts/text.ts";
import { currentToken, setToken, tokenChanges } from "./token.ts";

/** The lists that cover every tenant. */
const LISTS = [
  { segment: "jobs", title: "Jobs", show: jobs },
  { segment: "federation", title: "Federation", show: failingDestinations },
  { segment: "audit", title: "Audit log", show: auditLog },
];

const banner = h("header");
const main = h("main");
let visits = 0;

async function currentPage(): Promise<Page> {
  if (currentToken() === null) return signInPage();
  const [first = "tenants", serverName, tab] = currentSegments();
  if (first === "tenants") return serverName === undefined ? tenantsPage() : tenantPage(serverName, tab);
  if (first === "new") return newTenantPage();
  const list = LISTS.find(({ segment }) => segment === first);
  if (list === undefined) throw new Error("The console has no such page.");
  return { title: list.title, content: [heading(list.title), await list.show()] };
}

function failurePage(error: unknown): Page {
  const title = "This page cannot be shown";
  return { title, content: [heading(title), problem(error), button("Try again", () => void show())] };
}

function showBanner(): void {
  const sections = LISTS.map(({ title, segment }) => [title, hrefOf(segment)] as const);
  const current = sections.find(([, href]) => href === location.hash)?.[1] ?? hrefOf();
  const signedIn = currentToken() !== null;
  fill(
    banner,
    h("a", { href: hrefOf(), class: "brand" }, h("img", { src: "console.svg", alt: "" }), "Insula"),
    signedIn && links("Console", [["Tenants", hrefOf()], ...sections], current),
    signedIn && button("Sign out", () => setToken(null), "quiet"),
  );
}

async function show(): Promise<void> {
  const visit = ++visits;
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  showBanner();
  main.ariaBusy = "true";
  const { title, content } = await currentPage().catch(failurePage);
  if (visit !== visits) return;
  document.title = `${title} · Insula`;
  fill(main, ...content);
  main.ariaBusy = null;
  // A screen reader then starts from the new page's heading, as it would after a real navigation.
  (main.querySelector<HTMLElement>("[autofocus]") ?? main.querySelector("h1"))?.focus();
}

document.body.append(banner, main, notice);
addEventListener("hashchange", () => void show());
tokenChanges.addEventListener("change", () => void show());
await show();
