import { writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg } from "node:os";
import { Command, InvalidArgumentError, Option } from "commander";
import { Bench } from "./bench.ts";
import { chartOf } from "./chart.ts";
import { tableOf } from "./table.ts";
import { TARGETS } from "./targets.ts";
import { COMPARED, WORKLOADS } from "./workloads/index.ts";

function seconds(text) {
  if (Number(text) > 0 && Number(text) <= 600) return Number(text);
  throw new InvalidArgumentError("It takes a number of seconds, up to 600.");
}

const options = new Command("npm run bench --")
  .addOption(new Option("--target <name...>", "the servers to measure").choices(Object.keys(TARGETS)))
  .addOption(new Option("--workload <name...>", "the workloads to run").choices(Object.keys(WORKLOADS)))
  .option("--seconds <n>", "how long each is measured for", seconds, 10)
  .option("--warm-up <n>", "how long each runs before that", seconds, 5)
  .option("--chart <file>", "draw the comparison with Synapse, as SVG")
  .parse()
  .opts();

const withSynapse = Boolean(process.env.SYNAPSE_TOOL);
if (!withSynapse && !options.target)
  console.error("Synapse is left out: set SYNAPSE_TOOL (see docs/testing.md)");
const targets = options.target ?? Object.keys(TARGETS).filter((name) => withSynapse || name !== "synapse");
if (options.chart && !targets.includes("synapse")) throw new Error("The chart needs the target synapse");
const machine = `${availableParallelism()} cores (${cpus()[0]?.model}), Node ${process.version}`;
const load = loadavg()[0].toFixed(1);

/** A workload that names a target runs only there, and no other does. */
function runsOn(name, { target, insulaOnly }) {
  if (target !== undefined) return name === target;
  return name !== "four-sync" && !(name === "synapse" && insulaOnly);
}

const results = {};
for (const name of targets) {
  const workloads = (options.workload ?? Object.keys(COMPARED)).filter((one) => runsOn(name, WORKLOADS[one]));
  if (workloads.length === 0) continue;
  const target = await TARGETS[name]();
  results[name] = {};
  try {
    for (const workload of workloads) {
      process.stderr.write(`${name}: ${workload} `);
      const bench = new Bench(target, options);
      results[name][workload] = await WORKLOADS[workload](bench).finally(() => bench.close());
      console.error(JSON.stringify(results[name][workload]));
    }
  } finally {
    await target.stop();
  }
}
console.log(`${tableOf(results)}\n${machine}, load ${load} at the start. ${options.seconds} s a workload.`);
if (options.chart) writeFileSync(options.chart, chartOf(results));
