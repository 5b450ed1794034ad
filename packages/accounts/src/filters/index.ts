export { getFilter, getFilterJson, storeFilter } from "./filters.ts";
