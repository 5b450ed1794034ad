// All in one process, so that a signal sent to it reaches the server.
await import("./install.js");
await import("./build.js");
await import("../dist/insula.js");
