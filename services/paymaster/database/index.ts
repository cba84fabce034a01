export type { Database, Queries } from './database.ts'
export { type DatabaseLocation, openDatabase } from './openDatabase.ts'
