import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Vorgang } from '../hub/types.js';
import { Segments } from '../parts/segments.js';
import { formatBound } from '../text/format.js';

interface Props {
  vorgang: Vorgang;
  /** The segments to highlight, as indexes into the Vorgang's own segments. Those of its header are negative. */
  marked: readonly number[];
  height: number;
}

/** A Vorgang as it reached the hub, with its segments numbered as in its file. */
export function Original({ vorgang, marked, height }: Props): ReactNode {
  if (vorgang.push !== null) {
    const readable = (key: string, value: unknown): unknown =>
      typeof value === 'number' && ['from', 'until', 'nachrichtendatum'].includes(key) ? formatBound(value) : value;
    return (
      <Code block mah={height} tabIndex={0}>
        {JSON.stringify(JSON.parse(vorgang.push), readable, 2)}
      </Code>
    );
  }
  const own = vorgang.segments.map((text, index) => ({
    text,
    position: vorgang.position ? vorgang.position + index : undefined,
    marked: marked.includes(index),
  }));
  const header = vorgang.headerSegments.map((text, index, all) => ({
    text,
    marked: marked.includes(index - all.length),
  }));
  return <Segments lines={[...header, ...own]} height={height} />;
}
