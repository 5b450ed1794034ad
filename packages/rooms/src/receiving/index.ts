export { checkAgainst } from "./checks.ts";
export {
  type Admission,
  enterRoom,
  enterRoomInPart,
  followOnInRoom,
  isUnknownRoom,
  storeAdmission,
} from "./entering.ts";
export { placeExpulsion } from "./expulsion.ts";
export { idsAfter, stateFromIds, storeOutliers, unjudgedAmong } from "./outliers.ts";
export { noteOutsideMembership } from "./outside.ts";
export { type Missing, type Placed, placeInPast, placeLive, placeOurOwn } from "./place.ts";
