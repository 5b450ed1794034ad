import { MatrixError } from "@insula/protocol";
import { QueryFailedError } from "typeorm";
import { translateError } from "./errors.ts";

/** Gives work done through TypeORM the errors that statements have. */
export async function translated<T>(query: Promise<T>): Promise<T> {
  try {
    return await query;
  } catch (error) {
    if (error instanceof MatrixError) throw error;
    throw translateOrmError(error);
  }
}

export function translateOrmError(error: unknown): Error {
  return translateError(error instanceof QueryFailedError ? error.driverError : error);
}
