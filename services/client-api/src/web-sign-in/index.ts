// The pages on which a browser signs in, for single sign-on, the OAuth 2.0 API and the account pages.
import { resetPasswordPages } from "./reset-password.ts";
import { signInPages, signOutPages } from "./sign-in.ts";
import { signUpStepPages } from "./sign-up-steps.ts";
import { signUpPages } from "./sign-up.ts";

export const endpoints = [
  ...signInPages,
  ...signOutPages,
  ...signUpPages,
  ...signUpStepPages,
  ...resetPasswordPages,
];
