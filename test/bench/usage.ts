import { readdirSync, readFileSync } from "node:fs";

/** The unit of /proc/PID/stat, which Linux fixes at 100 a second. */
const TICK_MS = 10;

/** The CPU time and memory of some processes and all their descendants. Shared memory counts once. */
export function usageOf({ roots, except }) {
  const all = readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) && statOf(Number(name))) || []);
  const family = all.filter(({ pid }) => roots.includes(pid));
  for (const member of family) family.push(...all.filter(({ parent }) => parent === member.pid));
  const usage = { cpuMs: 0, megabytes: 0 };
  for (const { pid, ticks } of family.filter((member) => member.pid !== except)) {
    usage.cpuMs += ticks * TICK_MS;
    usage.megabytes += Number(/^Pss: +(\d+)/m.exec(readUnlessGone(pid, "smaps_rollup"))?.[1] ?? 0) / 1024;
  }
  return usage;
}

function statOf(pid) {
  const stat = readUnlessGone(pid, "stat");
  const fields = stat
    .slice(stat.lastIndexOf(")") + 2)
    .split(" ")
    .map(Number);
  // Its own user and system time, and those of the children that it has waited for.
  return stat && { pid, parent: fields[1], ticks: fields[11] + fields[12] + fields[13] + fields[14] };
}

function readUnlessGone(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch (error) {
    if (error.code === "ENOENT" || error.code === "ESRCH") return "";
    throw error;
  }
}
