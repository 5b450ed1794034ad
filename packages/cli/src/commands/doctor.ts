import { connectNatsBus } from "@insula/bus";
import { connectRedisCache } from "@insula/cache";
import * as checks from "@insula/operator";
import { failed, type Finding, passed } from "@insula/operator";
import { describeError, type Settings } from "@insula/runtime";
import { TenantDirectory } from "@insula/tenants";
import { locateStorage } from "../administration.ts";
import { openPlatform } from "../platform.ts";
import { type ProcessLife, runOnce } from "../process-life.ts";
import { printable } from "../tables.ts";
import { tenantDefaults } from "../tenant-defaults.ts";
import type { Invocation } from "./operate.ts";

const MARKS = { ok: "ok     ", warning: "WARNING", failed: "FAILED " };

/** Each part is connected to on its own, so that one that is down hides nothing about the others. */
export function doctor({ args: [serverName], options, settings: given }: Invocation): Promise<void> {
  // Whatever would be logged is among the findings.
  return runOnce({ ...given, logLevel: "silent" }, async (life) => {
    const settings = await locateStorage(given, life);
    const parts = await Promise.all([
      busOf(settings, life),
      cacheOf(settings, life),
      dataOf(settings, life, serverName),
    ]);
    const findings = parts.flat();
    if (findings.some(({ result }) => result === "failed")) process.exitCode = 1;
    process.stdout.write(
      `${options.json ? JSON.stringify({ findings }, undefined, 2) : forPeople(findings)}\n`,
    );
  });
}

async function busOf({ natsUrl: url }: Settings, { logger }: ProcessLife): Promise<Finding> {
  if (url === undefined)
    return passed("bus", "It is in the memory of one process, as INSULA_NATS_URL is not set");
  try {
    const bus = await connectNatsBus({ url, namespace: "doctor", logger });
    await checks.checkBus(bus).finally(() => bus.close());
    return passed("bus", `NATS at ${new URL(url).host} delivers a message`);
  } catch (error) {
    return failed(
      "bus",
      describeError(error),
      "Start NATS, check INSULA_NATS_URL, and let its user publish and subscribe",
    );
  }
}

async function cacheOf({ redisUrl: url }: Settings, { logger }: ProcessLife): Promise<Finding> {
  if (url === undefined)
    return passed("cache", "It is in the memory of one process, as INSULA_REDIS_URL is not set");
  try {
    const cache = await connectRedisCache({ url, namespace: "doctor", logger });
    await checks.checkCache(cache).finally(() => cache.close());
    return passed("cache", `Redis at ${new URL(url).host} runs scripts, and keeps what is written`);
  } catch (error) {
    return failed(
      "cache",
      describeError(error),
      "Start Redis as a primary with free memory, check INSULA_REDIS_URL, and allow its user EVAL",
    );
  }
}

async function dataOf(
  settings: Settings,
  life: ProcessLife,
  serverName: string | undefined,
): Promise<Finding[]> {
  const platform = await openPlatform({ ...settings, natsUrl: undefined, redisUrl: undefined }, life).catch(
    describeError,
  );
  if (typeof platform === "string") {
    return [
      failed(
        "database main",
        platform,
        "Start Postgres, and check INSULA_DATABASE_URL and INSULA_SECRET_KEY",
      ),
    ];
  }
  const findings = [
    ...(await checks.checkDatabases(platform)),
    await checks.checkMedia(platform),
    await checks.checkJobs(platform),
  ];
  if (serverName === undefined) return findings;
  const tenants = await TenantDirectory.start(platform, {
    defaults: (name) => tenantDefaults(settings, name),
  });
  const ofTenant = await checks.checkTenant
    .run({ platform, tenants, actor: "doctor" }, { params: { serverName } })
    .then(
      (result) => result.findings,
      (error: unknown) => [
        failed("tenant", describeError(error), 'See "insula tenant list" and "insula tenant tasks"'),
      ],
    );
  return [...findings, ...ofTenant];
}

function forPeople(findings: readonly Finding[]): string {
  const width = findings.reduce((widest, { check }) => Math.max(widest, check.length), 0);
  const lines = findings.flatMap(({ check, result, detail, fix }) => [
    `${MARKS[result]}  ${check.padEnd(width)}  ${printable(detail)}`,
    ...(fix === undefined ? [] : [`${" ".repeat(MARKS.ok.length + width + 4)}To fix: ${printable(fix)}`]),
  ]);
  return lines.join("\n");
}
