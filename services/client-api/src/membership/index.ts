import { removeGuestsJob } from "@insula/rooms/membership";
import { ban, invite, kick, unban } from "./others.ts";
import { forget, join, joinById, knock, leave } from "./own.ts";

export const endpoints = [joinById, join, knock, leave, forget, invite, kick, ban, unban];

export const jobs = [removeGuestsJob];
