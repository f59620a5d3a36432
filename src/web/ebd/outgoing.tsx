import { Paper } from '@mantine/core';
import type { ReactNode } from 'react';
import type { DatenblockFragment } from '../hub/gql.js';
import { Draft } from '../vorgaenge/message.js';

/** A message that is about to be sent, or has been. */
export function Outgoing(props: {
  message: { recipient?: { id: string } | null; segments: readonly string[]; daten?: readonly DatenblockFragment[] };
}): ReactNode {
  const { recipient, segments, daten } = props.message;
  return (
    <Paper p="sm" className="wrapping-ids">
      <Draft segments={segments} recipient={recipient?.id} daten={daten} />
    </Paper>
  );
}
