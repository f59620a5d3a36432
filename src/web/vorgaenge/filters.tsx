import { Autocomplete, Paper, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { FilterX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useLocation, useNavigationType } from 'react-router';
import { isUseCase } from '../../katalog/pids/is-use-case.js';
import { DateField, faultOfDate } from '../parts/date-field.js';
import { LokationField, useLokationId } from '../parts/lokation-field.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { PartnerField } from '../parts/partner.js';
import { Empty, Loading } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { PID_NAMES } from '../text/pids.js';
import './filters.css';

/** The parameters of the address by which the journal and the outbox are filtered. */
export type FilterName =
  'sender' | 'recipient' | 'id' | 'pruefidentifikator' | 'vorgangsnummer' | 'reference' | 'from' | 'to';
export type Filter = Partial<Record<FilterName, string>>;

/** Each Vorgang that the hub writes has the reference of its interchange in its number, and so has the file's name. */
export function referenceIn(text: string): string | undefined {
  return /(?:^|[_/])([\dA-Z]{14})(?:V\d+|\.TXT)?$/.exec(text.toUpperCase())?.[1];
}

function faultOf(name: FilterName, value: string, { from }: Filter): string | undefined {
  if (name === 'sender' || name === 'recipient') return marktpartnerError(value);
  if (name === 'pruefidentifikator' && !PID_NAMES.has(value) && !(/^\d{5}$/.test(value) && isUseCase(value, undefined)))
    return t('Diesen Prüfidentifikator gibt es nicht.', 'There is no such Prüfidentifikator.');
  if (name === 'reference' && !referenceIn(value))
    return t(
      'Das ist keine ganze Referenz, Vorgangsnummer oder Datei des Hubs.',
      'This is no whole reference, Vorgangsnummer or file name of the hub.',
    );
  if (name === 'to' && !faultOfDate(value) && from && !faultOfDate(from) && value < from)
    return t('Das Ende liegt vor dem Beginn.', 'The end is before the start.');
  return name === 'from' || name === 'to' ? faultOfDate(value) : undefined;
}

/** A row of filters above a list. The list is drawn only for a filter that can match, and never for an earlier one. */
export function Filters({
  names,
  children,
}: {
  names: readonly FilterName[];
  children(filter: Filter): ReactNode;
}): ReactNode {
  const [parameters, set] = useParameters();
  const { search } = useLocation();
  const isOwnChange = useNavigationType() === 'REPLACE';
  // The address follows each key with a delay, which would move the caret of a field that it controlled.
  const [draft, setDraft] = useState({ search, typed: parameters });
  if (draft.search !== search) setDraft({ search, typed: isOwnChange ? draft.typed : parameters });
  const [focused, setFocused] = useState<FilterName>();

  const given = names.map((name) => [name, draft.typed[name]?.trim() ?? ''] as const).filter(([, value]) => value);
  const filter: Filter = Object.fromEntries(given);
  const lokation = useLokationId(filter.id, { allowUnknown: true });
  const faults = new Map(
    given.map(([name, value]) => [name, name === 'id' ? lokation.fault : faultOf(name, value, filter)]),
  );
  const fault = [...faults.values()].find(Boolean);
  const key = JSON.stringify(filter);
  const [settled] = useDebouncedValue(key, 250);

  function field(name: FilterName): ReactNode {
    const onChange = (value: string): void => {
      setDraft((old) => ({ ...old, typed: { ...old.typed, [name]: value } }));
      set({ [name]: value.trim() });
    };
    const props = {
      value: draft.typed[name] ?? '',
      error: focused !== name && faults.get(name),
      onFocus: () => setFocused(name),
      onBlur: () => setFocused(undefined),
      w: '100%',
    };
    switch (name) {
      case 'sender':
      case 'recipient':
        return (
          <PartnerField
            {...props}
            label={name === 'sender' ? t('Absender', 'Sender') : t('Empfänger', 'Recipient')}
            onChange={onChange}
          />
        );
      case 'id':
        return (
          <LokationField
            {...props}
            label="Lokation"
            placeholder={t('ID oder Adresse', 'ID or address')}
            allowUnknown
            onChange={onChange}
          />
        );
      case 'from':
      case 'to':
        return (
          <DateField
            {...props}
            label={
              name === 'from' ? t('Geschrieben ab', 'Written from') : t('Bis einschließlich', 'Up to and including')
            }
            clearable
            onChange={onChange}
          />
        );
      case 'pruefidentifikator':
        return (
          <Autocomplete
            {...props}
            label={t('Art (PID)', 'Kind (PID)')}
            placeholder={t('Name oder Nummer', 'Name or number')}
            description={PID_NAMES.get(props.value)}
            inputWrapperOrder={['label', 'input', 'description', 'error']}
            comboboxProps={{ width: 400, position: 'bottom-start' }}
            data={pidsLike(props.value)}
            filter={({ options }) => options}
            renderOption={({ option }) => `${option.value} ${PID_NAMES.get(option.value)}`}
            onChange={onChange}
          />
        );
      default:
        return (
          <TextInput
            {...props}
            label={name === 'reference' ? t('Nummer oder Datei', 'Number or file') : 'Vorgangsnummer'}
            onChange={({ currentTarget }) => onChange(currentTarget.value)}
          />
        );
    }
  }

  return (
    <>
      <div className="filters" role="search" aria-label="Filter">
        {names.map((name) => (
          <div key={name}>{field(name)}</div>
        ))}
      </div>
      {fault ? (
        <Paper>
          <Empty icon={FilterX} title={t('Dieser Filter kann nichts finden', 'This filter cannot find anything')}>
            {fault}
          </Empty>
        </Paper>
      ) : settled !== key || (filter.id && !lokation.id) ? (
        <Loading />
      ) : (
        children({ ...filter, id: lokation.id })
      )}
    </>
  );
}

function pidsLike(text: string): string[] {
  if (PID_NAMES.has(text)) return [];
  const words = text.toLowerCase().split(' ');
  const fitting = [...PID_NAMES].filter((entry) => words.every((word) => entry.join(' ').toLowerCase().includes(word)));
  return fitting.map(([pid]) => pid).sort();
}
