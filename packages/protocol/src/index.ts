export * from "./authorisation/auth-events.ts";
export * from "./authorisation/authorise.ts";
export * from "./authorisation/join-rules.ts";
export { checkPowerLevelContent } from "./authorisation/power-level-changes.ts";
export {
  creatorsOf,
  mayRedact,
  type PowerLevels,
  powerLevels,
  readLevel,
  type StateLookup,
} from "./authorisation/power-levels.ts";
export type { Refusal } from "./authorisation/rule.ts";
export * from "./authorisation/server-acl.ts";
export { keysThatSigned } from "./authorisation/third-party-invite.ts";
export { checkStateKeyForm } from "./authorisation/state-keys.ts";
export * from "./errors.ts";
export {
  buildEvent,
  type EncodedEvent,
  encodePdu,
  finishPdu,
  pduTemplate,
  signPdu,
} from "./events/building.ts";
export { contentHash, referenceHash } from "./events/encoding.ts";
export {
  checkKeyLengths,
  type FormatOptions,
  MAX_EVENT_BYTES,
  MAX_PREV_EVENTS,
  MAX_STATE_KEY_BYTES,
  maxStateKeyBytes,
  parseStoredPdu,
} from "./events/format.ts";
export { createEventIdOf } from "./events/identity.ts";
export * from "./events/pdu.ts";
export { redact } from "./events/redaction.ts";
export * from "./events/verification.ts";
export { pickEventFields } from "./filters/event-fields.ts";
export * from "./filters/matching.ts";
export * from "./filters/schemas.ts";
export { matchesGlob } from "./glob.ts";
export * from "./identifiers/ids.ts";
export * from "./identifiers/mxc-uri.ts";
export * from "./identifiers/server-name.ts";
export * from "./invite-filter.ts";
export { canonicalJson } from "./json/canonical.ts";
export * from "./json/parse.ts";
export * from "./json/schemas.ts";
export * from "./json/stringify.ts";
export * from "./json/values.ts";
export {
  defaultPushRules,
  PERSONAL_RULES,
  PUSH_RULE_KINDS,
  type PushRule,
  type PushRuleSet,
  UNSUBSCRIBED_THREAD_RULE,
} from "./push-rules/defaults.ts";
export * from "./push-rules/evaluation.ts";
export * from "./room-versions.ts";
export * from "./signing/base64.ts";
export { type SigningKey, signingKeyFromSeed } from "./signing/keys.ts";
export { checkSignable, MAX_SIGNED_DEPTH, signJson, verifyJson } from "./signing/signed-json.ts";
export type { StateIds } from "./state-resolution/event-graph.ts";
export * from "./state-resolution/resolve.ts";
