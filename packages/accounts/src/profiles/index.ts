export { type Profile, ProfileKey, withField } from "./fields.ts";
export { getProfile, getProfiles, seedProfileStatement, setProfileField } from "./profiles.ts";
export { searchName } from "./search-name.ts";
