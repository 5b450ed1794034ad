// Synapse's routes and shapes, which admin tools speak.
import { endpoints as listing } from "./listing.ts";
import { endpoints as quarantine } from "./quarantine.ts";
import { endpoints as removal } from "./removal.ts";

export const endpoints = [...listing, ...quarantine, ...removal];
