await import("./install.js");
await import("./build-harness.js");
await import("../test/dist/bench.js");
