import type { z } from "zod";
import * as kinds from "./kinds.ts";

interface Setting<T> extends kinds.Kind<T> {
  description: string;
  fallback: T;
}

function setting<T>(kind: kinds.Kind<T>, fallback: NoInfer<T>, description: string): Setting<T> {
  return { ...kind, fallback, description };
}

function optional<T>(kind: kinds.Kind<T>, description: string): Setting<T | undefined> {
  return { ...kind, fallback: undefined, description };
}

/** Every setting. Its flag, variable and config key are spelt from its name here. */
export const SETTINGS = {
  databaseUrl: optional(
    kinds.url("postgres", "postgresql"),
    "The Postgres database. Without it, `start` runs an embedded one.",
  ),
  databasePoolSize: setting(
    kinds.wholeNumber(1, 1000),
    10,
    "The most Postgres connections in one process's pool.",
  ),
  natsUrl: optional(
    kinds.url("nats", "tls"),
    "The NATS server. Without it, `start` keeps the bus in memory.",
  ),
  redisUrl: optional(
    kinds.url("redis", "rediss"),
    "The Redis server. Without it, `start` keeps the cache in memory.",
  ),
  waitSeconds: setting(
    kinds.wholeNumber(0, 86_400),
    0,
    "How long to wait, at start, for Postgres, NATS and Redis.",
  ),
  secretKey: optional(
    kinds.text("text of 32 characters or more", (value) => value.length >= 32),
    "Seals signing keys in the database. Without it, `start` makes one in the data folder.",
  ),
  listen: setting(kinds.address, "127.0.0.1", "The address that the Matrix ports listen on."),
  port: setting(kinds.port, 8008, "The port for Matrix over plain HTTP."),
  opsPort: optional(kinds.port, "The port for health checks, metrics and the operator API. Keep it private."),
  opsListen: setting(kinds.address, "127.0.0.1", "The address that the ops port listens on."),
  operatorToken: optional(
    kinds.text("text without spaces", (value) => /^[!-~]+$/.test(value)),
    "The bearer token of the operator API. Without it, `start` makes one in the data folder.",
  ),
  tlsPort: optional(kinds.port, "The port for Matrix over HTTPS, for running without a proxy."),
  tlsCert: optional(kinds.path, "The PEM certificate chain for the TLS port."),
  tlsKey: optional(kinds.path, "The PEM private key for the TLS port."),
  trustedProxies: setting(kinds.ranges, [], "The proxies whose `X-Forwarded-*` headers are believed."),
  egressAllow: setting(kinds.ranges, [], "Private or loopback addresses that outbound requests may reach."),
  bridgeAllow: setting(
    kinds.ranges,
    [],
    "Further addresses that requests to application services may reach.",
  ),
  egressInsecureHosts: setting(kinds.hosts, [], "Hosts whose TLS certificate is not verified."),
  dataDir: setting(kinds.path, "./data", "The folder for the embedded database, the secret key and media."),
  mediaDir: optional(kinds.path, "The folder for media, when it is not in the data folder."),
  s3Bucket: optional(kinds.text("a bucket's name"), "The S3 bucket for media, in place of the folder."),
  s3Prefix: optional(kinds.path, "The folder inside the bucket."),
  s3Endpoint: optional(kinds.url("https", "http"), "The S3 server, when it is not Amazon's."),
  s3Region: setting(kinds.text("a region's name"), "us-east-1", "The bucket's region."),
  s3AccessKeyId: optional(
    kinds.text("text"),
    "The S3 key's id. Without it, the AWS client finds its own credentials.",
  ),
  s3SecretAccessKey: optional(kinds.text("text"), "The S3 key's secret."),
  serverName: optional(
    kinds.serverName,
    "The tenant that answers for any host that names no other. `start` creates it if it is missing.",
  ),
  openRegistration: setting(kinds.yesOrNo, false, "Lets anyone register an account."),
  identity: setting(kinds.yesOrNo, false, "Turns on the identity service, for invites by email address."),
  rateLimits: setting(kinds.yesOrNo, true, "Limits how fast each user and address may make requests."),
  cacheMegabytes: setting(
    kinds.wholeNumber(1, 65_536),
    128,
    "The memory that one process may use for caches.",
  ),
  maxConnections: setting(
    kinds.wholeNumber(1, 10_000_000),
    50_000,
    "How many connections each Matrix port of a process holds at once.",
  ),
  traceUrl: optional(kinds.url("http", "https"), "Where to send OpenTelemetry traces, by OTLP over HTTP."),
  tracePercent: setting(kinds.wholeNumber(1, 100), 10, "The share of requests that are traced."),
  logLevel: setting(
    kinds.oneOf("trace", "debug", "info", "warn", "error", "fatal", "silent"),
    "info",
    "The least severe log lines that are written.",
  ),
  logFormat: setting(kinds.oneOf("json", "text"), "json", "How log lines are written to standard error."),
};

export type GivenSettings = {
  readonly [Name in keyof typeof SETTINGS]: z.output<(typeof SETTINGS)[Name]["schema"]>;
};

export type Settings = GivenSettings & { readonly mediaDir: string };
