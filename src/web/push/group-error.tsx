import { Input } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Marks } from './draft.js';

interface Props {
  errors: Marks;
  place: string;
  /** The names or indexes of the group's parts. Where one of them is marked, the group is not. */
  parts?: readonly (string | number)[];
}

/** Marks a record or a list as a whole. It can take the focus, so that a form can lead to it. */
export function GroupError({ errors, place, parts = [] }: Props): ReactNode {
  const error = errors.get(place);
  if (!error || parts.some((part) => errors.get(`${place}.${part}`))) return null;
  return (
    <Input.Error mt={6} tabIndex={-1} data-marked>
      {error}
    </Input.Error>
  );
}
