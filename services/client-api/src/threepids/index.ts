import { bind, bindDeprecated, unbind } from "./binding.ts";
import { addContact, listContacts, removeContact } from "./contacts.ts";
import { requestToken } from "./request-token.ts";
import { confirmEmail, submitCode } from "./submit-token.ts";

export const endpoints = [
  listContacts,
  addContact,
  removeContact,
  bind,
  bindDeprecated,
  unbind,
  ...requestToken,
  submitCode,
  ...confirmEmail,
];
