import { Anchor, Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { SHORT_NAMES, type Objekttyp } from '../../katalog/market.js';
import { COLORS, labelOf } from '../text/names.js';

type Parameters = Readonly<Record<string, string | null | undefined>>;

export function withParameters(path: string, parameters: Parameters): string {
  const given = Object.entries(parameters).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** An object's page at the Stichtag and the Wissensstand of the current address. A parameter replaces either, and null drops it. */
export function lokationPath(id: string, parameters: Parameters = {}): string {
  const current = new URLSearchParams(location.hash.split('?')[1]);
  const { at = current.get('at'), knownAt = current.get('knownAt'), ...rest } = parameters;
  return withParameters(`/lokation/${encodeURIComponent(id)}`, { at, knownAt, ...rest });
}

export function decisionPath(request: { sender: { id: string } | null; vorgangsnummer: string | null }): string {
  return withParameters('/entscheidung', { sender: request.sender?.id, vorgangsnummer: request.vorgangsnummer });
}

export function LokationLink({ id, parameters }: { id: string; parameters?: Parameters }): ReactNode {
  // The link is drawn again with each change of the address, from which it takes its times.
  useLocation();
  return (
    <Anchor component={Link} to={lokationPath(id, parameters)} className="id" inherit>
      {id}
    </Anchor>
  );
}

export function ObjekttypBadge({ objekttyp }: { objekttyp: Objekttyp }): ReactNode {
  return (
    <Badge color={COLORS[objekttyp]} title={labelOf(objekttyp)}>
      {SHORT_NAMES[objekttyp]}
    </Badge>
  );
}
