import { getNamedType, type GraphQLType } from 'graphql';
import { Fragment, type ReactNode } from 'react';
import type { Kind } from '../hub/catalogue.js';
import { isEmpty, isLokation, isOneLiner, partsOf, summaryOf } from '../hub/values.js';
import { LokationLink } from './links.js';
import { Partner } from './partner.js';

/** A value of any output type in full. Links to other objects keep the date `at`. */
export function Value({ value, type, at }: { value: unknown; type: GraphQLType; at?: string }): ReactNode {
  if (isEmpty(value)) return summaryOf(value, type);
  if (Array.isArray(value)) {
    return (
      <ul className={isOneLiner(type) ? 'items' : 'items records'}>
        {value.map((item, index) => (
          <li key={index}>
            <Value value={item} type={type} at={at} />
          </li>
        ))}
      </ul>
    );
  }
  if (isLokation(getNamedType(type))) return <LokationLink id={summaryOf(value, type)} parameters={{ at }} />;
  if (getNamedType(type).name === 'Marktpartner')
    return <Partner id={(value as { id?: string }).id ?? String(value)} />;
  if (isOneLiner(type)) return summaryOf(value, type);
  const parts = partsOf(value, type);
  return <Facts facts={parts.map((part) => [part.label, <Value key={part.name} {...part} at={at} />])} />;
}

/** The text of a Stammdatum's value, with the partner's name where it is an MP-ID. */
export function ValueText({ kind, path, children }: { kind: Kind; path: string; children: string }): ReactNode {
  const type = kind.stammdaten.find((stammdatum) => stammdatum.path === path)?.type;
  return type && getNamedType(type).name === 'Marktpartner' ? <Partner id={children} /> : children;
}

/** Labelled values, without those that are missing. */
export function Facts({ facts }: { facts: readonly (readonly [string, ReactNode])[] }): ReactNode {
  return (
    <dl className="facts">
      {facts
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}
