import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseSync } from "@swc/core";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const TAKE_ANY_NUMBER = [
  "push",
  "unshift",
  "splice",
  "toSpliced",
  "max",
  "min",
  "fromCharCode",
  "fromCodePoint",
];

/** Each element becomes an argument on the stack, which overflows at about 120,000. */
function spreadingCalls(source) {
  const found = [];
  const nodes = [parseSync(source, { syntax: "typescript", decorators: true })];
  for (const node of nodes) {
    const name = node.type === "CallExpression" && (node.callee.base ?? node.callee).property?.value;
    if (TAKE_ANY_NUMBER.includes(name) && node.arguments.some(({ spread }) => spread)) found.push(name);
    for (const child of Object.values(node))
      if (typeof child === "object" && child !== null) nodes.push(child);
  }
  return found;
}

test("a list that is spread into a call is found, and a spread inside an argument is not", () => {
  const source = "a.push(1, ...b); a?.unshift(...b); f(() => Math.max(\n...b)); a.push({ ...b }, [...b]);";
  expect(spreadingCalls(source).toSorted()).toEqual(["max", "push", "unshift"]);
});

test("no server code spreads a list into push, Math.max or their like", () => {
  const files = ["packages", "services"]
    .flatMap((group) => readdirSync(ROOT + group).map((name) => `${group}/${name}/src`))
    .filter((folder) => folder !== "packages/console/src")
    .flatMap((folder) =>
      readdirSync(ROOT + folder, { recursive: true, encoding: "utf8" }).map((file) => `${folder}/${file}`),
    )
    .filter((file) => /(?<!\.test)\.ts$/.test(file));
  expect(files.length).toBeGreaterThan(500);
  const suspect = new RegExp(`\\.(${TAKE_ANY_NUMBER.join("|")})\\([^;]*\\.\\.\\.`);
  const faults = files.flatMap((file) => {
    const source = readFileSync(ROOT + file, "utf8");
    return suspect.test(source) ? spreadingCalls(source).map((name) => `${file}: ${name}`) : [];
  });
  expect(faults).toEqual([]);
});
