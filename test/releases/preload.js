// Loaded into a server that writes or opens a release's fixture. Stored data holds times and addresses, so the
// server is given the date of the fixture, and the fixed ports in that data lead to this run's listeners.
import { Socket } from "node:net";

const { shiftMs, ports } = JSON.parse(process.env.FIXTURE_WORLD);

const realNow = Date.now;
Date.now = () => realNow() + shiftMs;

// oxlint-disable-next-line typescript/unbound-method -- it is called with its socket
const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  const [options] = args.flat();
  if (Object.hasOwn(ports, options.port)) options.port = ports[options.port];
  return connect.apply(this, args);
};
