import { endpoint, ROOT } from "@insula/http";

const LATEST_MINOR = 19;

/** Clients test for exact strings, so the old versions are listed too. */
const VERSIONS = [
  ...["0.1", "1.0", "2.0", "3.0", "4.0", "5.0", "6.0", "6.1"].map((version) => `r0.${version}`),
  ...Array.from({ length: LATEST_MINOR }, (_unused, index) => `v1.${index + 1}`),
];

/** List a feature only once it works. */
const UNSTABLE_FEATURES = [
  "fi.mau.msc2659",
  "fi.mau.msc2659.stable",
  "im.nheko.summary",
  "org.matrix.e2e_cross_signing",
  "org.matrix.msc2836",
  "org.matrix.msc3814",
  "org.matrix.msc3874",
  "org.matrix.msc4140",
  "org.matrix.msc4143",
  "org.matrix.msc4155",
  "org.matrix.msc4222",
  "org.matrix.msc4306",
  "org.matrix.simplified_msc3575",
  "uk.half-shot.msc2666.query_mutual_rooms",
  "uk.tcpip.msc4133",
  "uk.tcpip.msc4133.stable",
];

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientversions */
export const versions = endpoint({
  method: "GET",
  path: "/_matrix/client/versions",
  under: ROOT,
  // The answer is the same for everyone, and a client whose token has expired needs it too.
  auth: "none",
  handle: ({ tenant }) => ({
    versions: VERSIONS,
    unstable_features: {
      ...Object.fromEntries(UNSTABLE_FEATURES.map((feature) => [feature, true])),
      "org.matrix.msc3391": tenant.settings.empty_account_data_deletes,
    },
  }),
});
