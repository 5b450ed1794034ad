export const CLIENT = ["/_matrix/client/v3", "/_matrix/client/r0"] as const;
/** For the routes that date from before `r0`. */
export const CLIENT_ORIGINAL = [...CLIENT, "/_matrix/client/api/v1"] as const;
export const CLIENT_V1 = ["/_matrix/client/v1"] as const;
export const MEDIA = ["/_matrix/media/v3", "/_matrix/media/r0"] as const;
export const FEDERATION_V1 = ["/_matrix/federation/v1"] as const;
export const FEDERATION_V2 = ["/_matrix/federation/v2"] as const;
export const SYNAPSE_ADMIN_V1 = ["/_synapse/admin/v1"] as const;
/** For an endpoint that gives its whole path. */
export const ROOT = [""] as const;

export function unstable(feature: string): string {
  return `/_matrix/client/unstable/${feature}`;
}
