import { getHeapStatistics } from 'node:v8';

/** What one caller may ask of one process, on HTTP and on the socket alike. The size of an upload is a hub setting. */
export interface Limits {
  /** The size of a GraphQL request's body, or of one message on the socket. */
  maxRequestBytes: number;
  /** The most JSON values in a request or message. Parsed, each takes far more room than its text. */
  maxRequestValues: number;
  /** The most names, values and punctuation marks in a GraphQL document. */
  maxQueryTokens: number;
  maxQueryDepth: number;
  /** The estimated cost of the answer, in plain fields. */
  maxQueryCost: number;
  maxAliases: number;
  /** The largest `first`, and the most IDs that a subscription may name. */
  maxPageSize: number;
  /** The objects in one answer or event, counted as they are read. */
  maxObjects: number;
  /** The size of one answer or event, counted as it is built. */
  maxAnswerBytes: number;
  /** The estimated memory of all requests, answers and subscriptions of the process together. */
  maxWorkingBytes: number;
  /** The time from a request's arrival to the end of its answer. */
  maxOperationSeconds: number;
  /** The most operations and events of one token that run at once. */
  maxRunningOperations: number;
  /** The most of a token's running operations that may be costly ones. */
  maxCostlyOperations: number;
  /** The most HTTP requests of one token that wait to run. */
  maxWaitingOperations: number;
  /** The most operations that one token may have open on its sockets. */
  maxSubscriptions: number;
  /** The estimated memory that all subscriptions of one token keep. */
  maxSubscriptionBytes: number;
  /** What a socket may send until its token has been accepted. */
  maxAnonymousBytes: number;
  /** The most sockets of the process that have yet to show a token. */
  maxAnonymousSockets: number;
  /** The request rate of each token, which may use a second's worth at once. */
  maxRequestsPerSecond: number;
}

const MB = 1024 ** 2;

export const DEFAULT_LIMITS: Readonly<Limits> = {
  maxRequestBytes: 16 * MB,
  maxRequestValues: 250_000,
  maxQueryTokens: 100_000,
  maxQueryDepth: 20,
  maxQueryCost: 2_000_000,
  maxAliases: 1_000,
  maxPageSize: 10_000,
  maxObjects: 200_000,
  maxAnswerBytes: 128 * MB,
  maxWorkingBytes: Math.round(0.4 * getHeapStatistics().heap_size_limit),
  maxOperationSeconds: 300,
  maxRunningOperations: 32,
  maxCostlyOperations: 3,
  maxWaitingOperations: 1_000,
  maxSubscriptions: 2_000,
  maxSubscriptionBytes: 32 * MB,
  // Node allows the headers of an HTTP request as much, so every token that works there fits.
  maxAnonymousBytes: 16 * 1024,
  maxAnonymousSockets: 1_000,
  maxRequestsPerSecond: 50_000,
};
