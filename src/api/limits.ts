/** What one caller may ask of one process, on HTTP and on the socket alike. The size of an upload is a hub setting. */
export interface Limits {
  /** The size of a GraphQL request's body, or of one message on the socket. */
  maxRequestBytes: number;
  /** The most names, values and punctuation marks in a GraphQL document. */
  maxQueryTokens: number;
  maxQueryDepth: number;
  /** The estimated number of fields in the answer. */
  maxQueryCost: number;
  maxAliases: number;
  /** The largest `first`, and the most IDs that a subscription may name. */
  maxPageSize: number;
  /** The objects in one answer or event, counted as they are read. */
  maxObjects: number;
  /** The most operations that one token may have open on its sockets. */
  maxSubscriptions: number;
  /** The request rate of each token, which may use a second's worth at once. */
  maxRequestsPerSecond: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  maxRequestBytes: 16 * 1024 ** 2,
  maxQueryTokens: 100_000,
  maxQueryDepth: 20,
  maxQueryCost: 2_000_000,
  maxAliases: 1_000,
  maxPageSize: 10_000,
  maxObjects: 200_000,
  maxSubscriptions: 2_000,
  maxRequestsPerSecond: 50_000,
};
