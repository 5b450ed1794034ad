import { setImmediate as nextTurn } from "node:timers/promises";
import { jest } from "@jest/globals";
import { recordingLogger } from "../../../test/support/recording-logger.ts";
import { background, deferred, Lifecycle } from "./index.ts";

afterEach(() => jest.useRealTimers());

test("stopping aborts the signal at once, then runs each step once, newest first", async () => {
  const lifecycle = new Lifecycle(recordingLogger().logger);
  const order = [];
  lifecycle.onStop("database", () => order.push("database"));
  lifecycle.onStop("listener", () => nextTurn().then(() => order.push("listener")));

  const stopping = lifecycle.stop();
  expect(lifecycle.signal.aborted).toBe(true);
  await Promise.all([stopping, lifecycle.stop()]);
  expect(order).toEqual(["listener", "database"]);
});

test("a step that throws or hangs is logged, and the others still run", async () => {
  const { logger, lines } = recordingLogger();
  const lifecycle = new Lifecycle(logger, { stepTimeoutMs: 5 });
  const last = jest.fn();
  lifecycle.onStop("last", last);
  lifecycle.onStop("hangs", () => deferred().promise);
  lifecycle.onStop("throws", () => JSON.parse("{"));

  await lifecycle.stop();
  expect(lines.map((line) => line.step)).toEqual(["throws", "hangs"]);
  expect(last).toHaveBeenCalledTimes(1);
});

test("what is opened after the stop is still closed", async () => {
  const lifecycle = new Lifecycle(recordingLogger().logger);
  await lifecycle.stop();
  const close = jest.fn();
  lifecycle.onStop("late", close);
  await lifecycle.stop();
  expect(close).toHaveBeenCalledTimes(1);
});

test("a repeating task outlives a failure, never overlaps itself, and is awaited on stop", async () => {
  jest.useFakeTimers();
  const { logger, lines } = recordingLogger();
  const lifecycle = new Lifecycle(logger);
  const slow = deferred();
  const task = jest.fn().mockRejectedValueOnce(new Error("once")).mockReturnValue(slow.promise);
  lifecycle.every(100, "sweep", task);

  await jest.advanceTimersByTimeAsync(1000);
  expect(task).toHaveBeenCalledTimes(2);
  expect(lines).toMatchObject([{ task: "sweep", err: { message: "once" } }]);

  const stopped = jest.fn();
  const stopping = lifecycle.stop().then(stopped);
  await jest.advanceTimersByTimeAsync(1000);
  expect(stopped).not.toHaveBeenCalled();
  slow.resolve();
  await stopping;
  await jest.advanceTimersByTimeAsync(1000);
  expect(task).toHaveBeenCalledTimes(2);
  expect(jest.getTimerCount()).toBe(0);
});

test("background work that fails is logged by name", async () => {
  const { logger, lines } = recordingLogger();
  background(logger, "send mail", Promise.reject(new Error("refused")));
  await nextTurn();
  expect(lines).toMatchObject([{ level: "error", task: "send mail", err: { message: "refused" } }]);
});
