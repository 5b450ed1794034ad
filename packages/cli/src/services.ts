import type { StartService } from "@insula/http";

export const SERVICE_NAMES = [
  "client-api",
  "sync",
  "media",
  "federation-receiver",
  "federation-sender",
  "notifier",
  "identity",
] as const;

export type ServiceName = (typeof SERVICE_NAMES)[number];

/** A process loads only the services that it runs. */
export const SERVICES: Record<ServiceName, () => Promise<{ start: StartService }>> = {
  "client-api": () => import("@insula/client-api"),
  sync: () => import("@insula/sync"),
  media: () => import("@insula/media-service"),
  "federation-receiver": () => import("@insula/federation-receiver"),
  "federation-sender": () => import("@insula/federation-sender"),
  notifier: () => import("@insula/notifier"),
  identity: () => import("@insula/identity"),
};
