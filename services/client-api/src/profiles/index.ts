import { deleteField, getField, getWholeProfile, putField } from "./endpoints.ts";
import { spreadProfileHandler } from "./spread.ts";

export const endpoints = [getWholeProfile, getField, putField, deleteField];
export const jobs = [spreadProfileHandler];
