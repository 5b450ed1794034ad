export { matchPassword, setPassword } from "./passwords.ts";
export { checkPasswordPolicy } from "./policy.ts";
