import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { parse as parseYaml } from "yaml";
import { SERVICE_NAMES } from "../../../packages/cli/src/services.ts";
import { ROOT, run } from "../../support/command.ts";
import { send } from "../../support/http.ts";
import { eventually, START_TIMEOUT_MS, startDeployment, useServer } from "../../support/index.ts";
import { named, PRODUCTION, render } from "../../support/kubernetes/helm.ts";
import { operatorOf } from "../../support/operator.ts";
import { temporaryFiles } from "../../support/temporary-files.ts";

const RULES = `${ROOT}k8s/insula/monitoring/alerts.yaml`;
const manual = readFileSync(`${ROOT}docs/monitoring.md`, "utf8");
const alerts = parseYaml(readFileSync(RULES, "utf8")).groups.flatMap(({ rules }) => rules);
const { panels } = JSON.parse(readFileSync(`${ROOT}k8s/insula/monitoring/dashboard.json`, "utf8"));
const queries = panels.flatMap(({ targets }) =>
  targets.map(({ expr }) => expr.replaceAll("$__rate_interval", "5m")),
);

const server = useServer();
const write = temporaryFiles();

async function scrape({ replicas }) {
  const replies = await Promise.all(replicas.map(({ opsUrl }) => send(opsUrl, "GET", "/metrics")));
  return replies.map(({ body }) => body).join("\n");
}

function sumOf(text, series) {
  const lines = text.split("\n").filter((line) => line.startsWith(`${series} `));
  return lines.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

test("promtool accepts the rules as the chart renders them, and every panel's query", async () => {
  const { spec } = named(await render(PRODUCTION), "PrometheusRule", "insula-alerts");
  const check = (name, groups) =>
    run(["promtool", "check", "rules", write(name, JSON.stringify({ groups }))]);
  expect(await check("rules", spec.groups)).toContain(`SUCCESS: ${alerts.length} rules`);
  const rules = queries.map((expr, n) => ({ record: `panel${n}`, expr }));
  expect(await check("panels", [{ name: "panels", rules }])).toContain(`SUCCESS: ${queries.length} rules`);
});

test("every metric that a rule, a panel, the autoscaler or the manual names is exported", async () => {
  const exported = [...(await scrape(server.deployment)).matchAll(/^# TYPE (\S+) (\S+)/gm)].flatMap(
    ([, name, type]) =>
      type === "histogram" ? ["", "_bucket", "_sum", "_count"].map((suffix) => name + suffix) : name,
  );
  const autoscaler = named(await render(PRODUCTION), "HorizontalPodAutoscaler", "insula-sync");
  const text = [...alerts.map(({ expr }) => expr), ...queries, JSON.stringify(autoscaler), manual].join("\n");
  const wanted = new Set(text.match(/\b(insula|process|nodejs)_\w+/g));
  expect(wanted.size).toBeGreaterThan(20);
  expect([...wanted].filter((name) => !exported.includes(name))).toEqual([]);
});

/** For each alert: series, and their values a minute when all is well and when it is not. */
const SYMPTOMS = {
  InsulaAbsent: [['up{job="insula"}', "1x60", "_x60"]],
  InsulaServiceDown: [
    ['up{job="insula",component="sync",instance="a"}', "0x60", "0x60"],
    ['up{job="insula",component="sync",instance="b"}', "1x60", "0x60"],
  ],
  InsulaServiceMissing: SERVICE_NAMES.map((name) => [
    `up{job="insula",component="${name}"}`,
    name === "identity" ? "_x60" : "1x60",
    name === "notifier" ? "1x10 _x50" : "1x60",
  ]),
  InsulaNotStarting: [["insula_started", "1x43 0 0 1x15", "0x60"]],
  InsulaBackendDown: [['insula_backend_up{backend="nats"}', "1x60", "0x60"]],
  InsulaServerErrors: [
    ['insula_http_request_seconds_count{status="200"}', "0+100x60", "0+100x60"],
    ['insula_http_request_seconds_count{status="502"}', "0+50x60", "0+50x60"],
    ['insula_http_request_seconds_count{status="500"}', "0+1x60", "0+10x60"],
    ['insula_http_request_seconds_count{status="503"}', "0+20x60", "0+20x60"],
    ["insula_suspension_deferrals_total", "0+20x60", "0+20x60"],
  ],
  InsulaOverloaded: [["insula_event_loop_delay_seconds", "0.01x60", "0.2x60"]],
  InsulaSyncShedding: [
    ['insula_sync_shed_total{reason="user"}', "0+5x60", "0x60"],
    ['insula_sync_shed_total{reason="queue"}', "3x60", "0+5x60"],
  ],
  InsulaChangesLate: [["insula_change_log_lag", "2x60", "200x60"]],
  InsulaCommitsSlow: [
    ['insula_commit_seconds_bucket{le="0.25"}', "0+100x60", "0+80x60"],
    ['insula_commit_seconds_bucket{le="1"}', "0+100x60", "0+100x60"],
    ['insula_commit_seconds_bucket{le="+Inf"}', "0+100x60", "0+100x60"],
  ],
  InsulaPoolExhausted: [["insula_database_waiting_statements", "0x44 9 0x15", "9x60"]],
  InsulaJobsLate: [['insula_jobs_oldest_due_seconds{kind="deliver-to-pusher"}', "1x60", "0+60x60"]],
  InsulaLogUnread: [['insula_change_log_unread{consumer="federation"}', "10x60", "0+100x60"]],
  InsulaFederationFailing: [
    ['insula_federation_transactions_sent_total{result="failed"}', "0+5x60", "0+5x60"],
    ['insula_federation_transactions_sent_total{result="sent"}', "0+1x60", "_x60"],
  ],
};

test("each alert fires on its symptom, is quiet without it, and has its advice in the manual", async () => {
  const tests = alerts.flatMap(({ alert }) =>
    [false, true].map((ill) => ({
      interval: "1m",
      input_series: SYMPTOMS[alert].map(([series, ...values]) => ({ series, values: values[Number(ill)] })),
      promql_expr_test: [
        {
          expr: `count(ALERTS{alertname="${alert}",alertstate="firing"})`,
          eval_time: "45m",
          exp_samples: ill ? [{ labels: "{}", value: 1 }] : [],
        },
      ],
    })),
  );
  const file = write("tests", JSON.stringify({ rule_files: [RULES], tests }));
  expect(await run(["promtool", "test", "rules", file])).toContain("SUCCESS");
  for (const { alert } of alerts) expect(manual).toContain(`| \`${alert}\``);
});

describe("a suspended tenant", () => {
  const suspended = useServer();

  test("counts the 503s that it gives to peers, and not its refusals of clients", async () => {
    const deferrals = async () => sumOf(await scrape(server.deployment), "insula_suspension_deferrals_total");
    await operatorOf(server.deployment).post(`/tenants/${suspended.name}/suspend`);
    const before = await deferrals();
    expect((await suspended.request("GET", "/_matrix/federation/v1/publicRooms")).status).toBe(503);
    expect((await suspended.request("GET", "/login")).status).toBe(403);
    expect(await deferrals()).toBe(before + 1);
  });
});

/** Takes OTLP's JSON form, and keeps each span with the name of its service. */
async function startCollector() {
  const spans = [];
  const collector = createServer((request, response) => {
    void json(request).then(({ resourceSpans: [{ resource, scopeSpans }] }) => {
      const service = resource.attributes.find(({ key }) => key === "service.name").value.stringValue;
      spans.push(...scopeSpans[0].spans.map((span) => ({ service, ...span })));
      response.setHeader("connection", "close").end("{}");
    });
  });
  await once(collector.listen(0, "127.0.0.1").unref(), "listening");
  return { spans, url: `http://127.0.0.1:${collector.address().port}/v1/traces` };
}

test(
  "the figures follow the work, a stalled queue and a lost back end, and a request's id and trace cross NATS",
  async () => {
    const { spans, url } = await startCollector();
    const deployment = await startDeployment({
      services: ["client-api", "federation-sender", "federation-receiver"],
      replicas: 1,
      env: { INSULA_LOG_LEVEL: "debug", INSULA_TRACE_URL: url, INSULA_TRACE_PERCENT: "100" },
    });
    try {
      const own = await deployment.addServer();
      const alice = await own.register();
      const elsewhere = await server.register();
      const headers = { "x-request-id": "from-the-proxy" };
      const profile = await alice.request("GET", `/profile/${elsewhere.userId}`, { headers });
      expect(profile).toMatchObject({ status: 200, headers });
      for (const { log } of deployment.replicas.slice(0, 2)) {
        await eventually(() => readFileSync(log, "utf8").includes('"request_id":"from-the-proxy"'));
      }

      const roomId = await alice.createRoom({ preset: "public_chat" });
      await alice.say(roomId, "counted");
      const clientApi = { replicas: deployment.replicas.slice(0, 1) };
      const working = await scrape(clientApi);
      for (const series of [
        "insula_started",
        "insula_commit_writes_sum",
        "insula_commit_seconds_count",
        'insula_database_connections{state="idle"}',
        'insula_local_cache_lookups_total{result="hit"}',
        'insula_local_cache_lookups_total{result="miss"}',
        "insula_local_cache_bytes",
        'insula_backend_up{backend="redis"}',
        // No notifier runs.
        'insula_change_log_unread{consumer="push"}',
      ]) {
        expect([series, sumOf(working, series) > 0]).toEqual([series, true]);
      }
      expect(working).not.toContain(own.name);

      const database = deployment.env.INSULA_DATABASE_URL;
      const stalled = `INSERT INTO jobs (tenant_id, kind, key, payload, run_at)
        SELECT id, 'deliver-to-pusher', 'a', 'null', ${Date.now() - 600_000} FROM tenants`;
      await run(["psql", "-c", stalled, database]);
      await deployment.kill("redis");
      await eventually(async () =>
        (await scrape(clientApi)).includes('insula_backend_up{backend="redis"} 0'),
      );
      const ill = await scrape(clientApi);
      expect(sumOf(ill, 'insula_jobs_due{kind="deliver-to-pusher"}')).toBe(1);
      expect(sumOf(ill, 'insula_jobs_oldest_due_seconds{kind="deliver-to-pusher"}')).toBeGreaterThanOrEqual(
        600,
      );

      // A process that stops sends what it holds.
      for (const { name } of deployment.replicas) await deployment.kill(name, "SIGTERM");
      const [asked, served] = spans
        .filter((span) => JSON.stringify(span).includes("from-the-proxy"))
        .toSorted((a, b) => a.service.localeCompare(b.service));
      expect(asked).toMatchObject({ service: "insula-client-api", name: "GET /profile/:userId" });
      expect(served).toMatchObject({
        service: "insula-federation-sender",
        traceId: asked.traceId,
        parentSpanId: asked.spanId,
      });
      expect(JSON.stringify(spans)).not.toContain(elsewhere.userId);
    } finally {
      await deployment.stop();
    }
  },
  START_TIMEOUT_MS,
);
