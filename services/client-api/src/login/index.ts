import { loginFallback } from "./fallback.ts";
import { login, loginFlows } from "./login.ts";
import { logout, logoutEverywhere } from "./logout.ts";
import { getLoginToken, getOpenIdToken, refresh } from "./tokens.ts";

export const endpoints = [
  loginFlows,
  login,
  loginFallback,
  logout,
  logoutEverywhere,
  refresh,
  getLoginToken,
  getOpenIdToken,
];
