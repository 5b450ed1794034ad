import { bundle } from "./bundle.js";

const consoleFiles = ["index.html", "main.ts", "style.css", "icon.svg"].map((name) => ({
  in: `packages/console/src/${name}`,
  out: "console",
}));

await bundle({ insula: "packages/cli/src/main.ts" }, "dist", { browserEntries: consoleFiles });
