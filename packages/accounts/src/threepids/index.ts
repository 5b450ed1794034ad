export { canonicalEmail, canonicalPhone, canonicalThreepid, Medium, type Threepid } from "./addresses.ts";
export { reachableMedia, sendEmail, unsupportedMedium } from "./delivery.ts";
export { CONFIRM_PATH, REQUESTS, sendValidation, TokenRequest } from "./messages.ts";
export {
  ADDRESS_ADDED_JOB,
  addThreepid,
  addThreepidStatements,
  announceThreepid,
  explainTaken,
  findThreepidOwner,
  listThreepids,
  removeThreepid,
  threepidInUse,
} from "./threepids.ts";
export {
  describeValidation,
  findValidation,
  isValidating,
  spendValidation,
  submitValidationToken,
  type ValidationKey,
  type ValidationPurpose,
  type ValidationRequest,
} from "./validations.ts";
