export type Words = readonly [de: string, en: string];

/** The next step, `end`, or an answer code. A code that is noted on the way names the next step too, as `A02 30`. */
export type Way = number | string;

/** Trees that differ only in their number and in the role that decides. All their words are our own. */
export interface Declaration {
  name: Words;
  /** The codes of the trees, with blanks between, by the role that decides. The role '' is whoever gets the request. */
  trees: Readonly<Record<string, string>>;
  /** By their number. A tree begins at its lowest. */
  steps: Readonly<Record<number, readonly [yes: Way, no: Way, ...question: Words]>>;
  /** What each code means, by its cluster. The cluster '' holds the codes that have none. */
  codes: Readonly<Record<string, Readonly<Record<string, Words>>>>;
}
