import type { ReactNode } from 'react';
import type { Vorgang } from '../hub/types.js';
import { Original } from './original.js';

interface Props {
  vorgang: Vorgang;
  /** The segments to highlight, as indexes into the Vorgang's own segments. They are then shown at once. */
  marked?: readonly number[];
}

export function Message({ vorgang, marked = [] }: Props): ReactNode {
  return <Original vorgang={vorgang} marked={marked} height={480} />;
}
