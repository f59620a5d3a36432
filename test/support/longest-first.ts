import { BaseSequencer, type TestSpecification } from 'vitest/node';

const LONG =
  /test\/console\/|docs\/examples|test\/cli\/|durable-pglite|crash|faults|outbox|webhooks|overload|market\/|\.fuzz\./;

/**
 * Starts the long files first, so that the workers end together. Without the times of an earlier run Vitest goes by a
 * file's size, which says little about one that starts processes or tests properties.
 */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isLong = ({ moduleId }: TestSpecification) => Number(LONG.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => isLong(b) - isLong(a));
  }
}
