import * as fs from "node:fs";
import { join } from "node:path";
import { ROOT } from "./command.ts";

/** Gives a function that copies this build with one more migration, and gives the command that runs the copy. */
export function useLaterBuilds() {
  const builds = join(ROOT, "node_modules/.cache", `later-${process.pid}`);
  afterAll(() => fs.rmSync(builds, { recursive: true, force: true }));

  return (name, sql) => {
    const folder = join(builds, name);
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, "package.json"), '{"type": "module"}');
    for (const file of fs.readdirSync(`${ROOT}dist`).filter((each) => each.endsWith(".js"))) {
      const code = fs.readFileSync(`${ROOT}dist/${file}`, "utf8");
      fs.writeFileSync(
        join(folder, file),
        code.replace("var MIGRATIONS = [", (start) => `${start}${JSON.stringify([9000, name, sql])},`),
      );
    }
    return [process.execPath, join(folder, "insula.js")];
  };
}
