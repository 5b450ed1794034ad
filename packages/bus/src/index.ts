export { type Bus, type Call, call, type Topic, topic } from "./bus.ts";
export { createMemoryBus } from "./memory.ts";
export { connectNatsBus } from "./nats.ts";
