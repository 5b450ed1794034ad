import { describeError, type Settings, traceRequestsWith } from "@insula/runtime";
import {
  defaultTextMapGetter,
  defaultTextMapSetter,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
} from "@opentelemetry/api";
import { setGlobalErrorHandler, W3CTraceContextPropagator } from "@opentelemetry/core";
import { OTLPTraceExporter } from "@opentelemetry/exporter-trace-otlp-http";
import { resourceFromAttributes } from "@opentelemetry/resources";
import {
  BasicTracerProvider,
  BatchSpanProcessor,
  TraceIdRatioBasedSampler,
} from "@opentelemetry/sdk-trace-base";
import type { ProcessLife } from "../process-life.ts";

/** Sends a span for each request and each call between services. It names the route, and nothing of the user's. */
export function startTracing(
  service: string,
  { traceUrl: url, tracePercent }: Settings,
  { logger, lifecycle }: Omit<ProcessLife, "fail">,
): void {
  const provider = new BasicTracerProvider({
    resource: resourceFromAttributes({ "service.name": service }),
    // The choice follows from the trace's id, so every service makes the same one.
    sampler: new TraceIdRatioBasedSampler(tracePercent / 100),
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter({ url, timeoutMillis: 3000 }))],
  });
  const report = (error: unknown): void =>
    logger.warn({ cause: describeError(error) }, "could not send traces");
  setGlobalErrorHandler(report);
  lifecycle.onStop("traces", () => provider.shutdown().catch(report));

  const tracer = provider.getTracer("insula");
  const propagator = new W3CTraceContextPropagator();
  traceRequestsWith((name, origin) => {
    const parent = propagator.extract(ROOT_CONTEXT, origin, defaultTextMapGetter);
    const span = tracer.startSpan(
      name,
      { kind: SpanKind.SERVER, attributes: { request_id: origin.id } },
      parent,
    );
    const onward: { traceparent?: string } = {};
    propagator.inject(trace.setSpan(parent, span), onward, defaultTextMapSetter);
    return {
      traceparent: onward.traceparent,
      answered(status) {
        span.setAttribute("http.response.status_code", status);
        if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
      },
      end: () => span.end(),
    };
  });
}
