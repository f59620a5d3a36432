import { Paper } from '@mantine/core';
import type { ReactNode } from 'react';
import { Draft } from '../vorgaenge/message.js';

/** A message that is about to be sent, or has been. */
export function Outgoing(props: {
  message: { recipient?: { id: string } | null; segments: readonly string[] };
}): ReactNode {
  const { recipient, segments } = props.message;
  return (
    <Paper p="sm" className="wrapping-ids">
      <Draft segments={segments} recipient={recipient?.id} />
    </Paper>
  );
}
