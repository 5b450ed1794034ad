import { counter, gauge, histogram, renderMetrics } from "./index.ts";

test("metrics are rendered under the product's prefix, beside the process's own", async () => {
  counter("sends_total", "Sends", ["kind"]).inc({ kind: "state" }, 2);
  gauge("waiting", "Waiting requests").set(7);
  histogram("wait_seconds", "Waits").observe(0.002);

  await renderMetrics();
  expect((await renderMetrics()).split("\n")).toEqual(
    expect.arrayContaining([
      'insula_sends_total{kind="state"} 2',
      "insula_waiting 7",
      'insula_wait_seconds_bucket{le="0.0025"} 1',
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  );
});
