export { type PageRequest, rangesWithin, readPages } from "./pages.ts";
export { inSlices } from "./slices.ts";
export { isInForce, readSpans, type Span, type SpanRequest } from "./spans.ts";
