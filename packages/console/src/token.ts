// The token lasts as long as the tab. It is never in a cookie, so no other site can make the browser send it.

const KEY = "insula-operator-token";

export const tokenChanges = new EventTarget();

export function currentToken(): string | null {
  return sessionStorage.getItem(KEY);
}

export function setToken(token: string | null): void {
  if (token === currentToken()) return;
  if (token === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
  tokenChanges.dispatchEvent(new Event("change"));
}
