import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse as parseYaml } from "yaml";
import { insula, ROOT } from "../../support/command.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const routes = JSON.parse((await insula(["routes", "--json"])).stdout);
const config = read("deploy/nginx.conf");

test("the table prints as text too, longest prefix first", async () => {
  const lines = (await insula(["routes"])).stdout.trim().split("\n");
  expect(lines.map((line) => line.split(/ +/))).toEqual(
    routes.map(({ prefix, service }) => [prefix, service]),
  );
  const lengths = routes.map(({ prefix }) => prefix.length);
  expect(lengths).toEqual(lengths.toSorted((a, b) => b - a));
});

test("the nginx config and the chart hold exactly that table", () => {
  const locations = [...config.matchAll(/location (.+) { proxy_pass http:\/\/\$insula_(\w+);/g)];
  expect(
    Object.fromEntries(locations.map(([, prefix, service]) => [prefix, service.replace("_", "-")])),
  ).toEqual(Object.fromEntries(routes.map(({ prefix, service }) => [prefix, service])));
  expect(JSON.parse(read("k8s/insula/routes.json"))).toEqual(routes);
});

test("the Compose file and the chart run every service", async () => {
  const { stderr } = await insula(["serve", "unknown"]);
  const services = /choices are (.+)\./.exec(stderr)[1].split(", ");
  const compose = parseYaml(read("deploy/compose.yaml"), { merge: true });
  for (const service of services) expect(compose.services[service].command).toEqual(["serve", service]);
  expect(Object.keys(parseYaml(read("k8s/insula/values.yaml")).services)).toEqual(services);
});
