import { jest } from "@jest/globals";
import { eventLoopDelayMs, renderMetrics } from "./index.ts";

afterAll(() => jest.useRealTimers());

test("the event loop's delay follows a lasting stall, shows in the metrics, and then fades", async () => {
  jest.useFakeTimers({ doNotFake: ["nextTick", "performance"] });
  let now = 0;
  jest.spyOn(performance, "now").mockImplementation(() => now);
  const run = (samples, lateMs) => {
    for (let sample = 0; sample < samples; sample++) {
      now += 100 + lateMs;
      jest.advanceTimersByTime(100);
    }
    return eventLoopDelayMs();
  };

  expect([eventLoopDelayMs(), run(10, 0)]).toEqual([0, 0]);
  expect(run(1, 400)).toBeLessThan(25);
  expect(run(200, 400)).toBeCloseTo(400, 0);
  expect(await renderMetrics()).toMatch(/^insula_event_loop_delay_seconds 0\.39/m);
  expect(run(1000, 0)).toBeLessThan(1);
});
