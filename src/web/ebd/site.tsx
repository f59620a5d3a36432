import type { ReactNode } from 'react';
import { marksOf } from '../parts/hits.js';
import { LokationLink } from '../parts/links.js';
import { useLokationId } from '../parts/lokation-field.js';

/** An object's ID, with its address where the reader has one. */
export function Site({ id }: { id: string }): ReactNode {
  const { hit } = useLokationId(id, { allowUnknown: true });
  if (!hit) return <span className="id">{id}</span>;
  const { address, zusatz } = marksOf(hit);
  return (
    <>
      <LokationLink id={id} />
      <div>{[address, zusatz].filter(Boolean).join(', ')}</div>
    </>
  );
}
