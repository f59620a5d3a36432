import { lexicographicSortSchema, printSchema } from 'graphql';
import { loadApi } from '../../src/app.js';

export const { schema } = await loadApi();

/** The text of schema/schema.graphql. */
export function printSdl() {
  return `# Written by \`npm run schema\`. Do not edit.\n\n${printSchema(lexicographicSortSchema(schema))}\n`;
}
