// `npm run codegen` writes these files from the schema and from each `gql()` of the console.
export { gql } from './generated/gql.js';
export type * from './generated/graphql.js';
