import type { TextInputProps } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import type { Objekttyp } from '../../katalog/market.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { HitInput } from './hit-input.js';
import { describeHit, findById, type Hit } from './hits.js';
import { lokationIdIn, slipInId } from './ids.js';

interface Wanted {
  /** Only objects of these types. */
  objekttypen?: readonly Objekttyp[];
  /** Lets a sound ID pass that the hub does not know, as that of a new object. */
  allowUnknown?: boolean;
  /** The Stichtag on which addresses, customers and meters are searched. Unset, it is now. */
  at?: string;
}

interface Props extends Wanted, Omit<TextInputProps, 'value' | 'onChange'> {
  value: string;
  /** Gets an ID as soon as the field spells one, and any other text as it was typed: only an empty field gives ''. */
  onChange(value: string): void;
}

export interface Checked {
  /** The ID, once it is known to be a wanted one. */
  id?: string;
  hit?: Hit;
  fault?: string;
}

/** Judges the value of a `LokationField`. All is unset for an empty one, and while the hub is being asked. */
export function useLokationId(value: string | undefined = '', { objekttypen, allowUnknown, at }: Wanted = {}): Checked {
  const id = lokationIdIn(value);
  const { data: hit, isError } = useQuery({
    queryKey: ['lokation', id, 'hit', at],
    queryFn: () => findById(id!, at),
    enabled: id !== undefined,
  });
  if (!value.trim()) return {};
  if (!id)
    return {
      fault:
        slipInId(value) ?? t('Wählen Sie einen Treffer, oder geben Sie eine ID ein.', 'Choose a hit, or enter an ID.'),
    };
  // Whatever asks the hub with the ID next will meet the failure too, and can show it in full.
  if (hit === undefined) return isError ? { id } : {};
  if (!hit) {
    const unknown = t(
      'Der Hub kennt diese ID nicht, oder Sie haben dort keine Rolle.',
      'The hub does not know this ID, or you have no role on it.',
    );
    const fault = slipInId(id) ?? (allowUnknown ? undefined : unknown);
    return fault ? { fault } : { id };
  }
  if (!objekttypen || objekttypen.includes(hit.objekttyp)) return { id, hit };
  const [is, wanted] = [labelOf(hit.objekttyp), objekttypen.map(labelOf).join(t(' oder ', ' or '))];
  return { fault: t(`Das ist eine ${is}, keine ${wanted}.`, `This is a ${is}, not a ${wanted}.`) };
}

/** Finds an object by ID, address, customer or meter, and says which it is. Any other text marks the field and blocks its form. */
export function LokationField({ value, onChange, objekttypen, allowUnknown, at, error, ...props }: Props): ReactNode {
  const [typed, setTyped] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  const { hit, fault } = useLokationId(value, { objekttypen, allowUnknown, at });
  useLayoutEffect(() => input.current!.setCustomValidity(fault ?? ''), [fault]);
  const isId = lokationIdIn(value) !== undefined;
  return (
    <HitInput
      ref={input}
      w={360}
      maw="100%"
      placeholder={t('ID, Adresse, Kunde oder Zähler', 'ID, address, customer or meter')}
      leftSection={<Search size={15} />}
      description={hit && describeHit(hit)}
      inputWrapperOrder={['label', 'input', 'description', 'error']}
      {...props}
      value={typed ?? value}
      at={at}
      objekttypen={objekttypen}
      quiet={Boolean(hit) || (isId && (allowUnknown || !fault))}
      moreHint={t('Es gibt weitere Treffer. Tippen Sie weiter.', 'There are more hits. Keep typing.')}
      error={((typed === undefined || isId) && fault) || error}
      onChange={(text) => {
        setTyped(text);
        onChange(lokationIdIn(text) ?? text.trim());
      }}
      onChoose={({ lokationId }) => {
        setTyped(undefined);
        onChange(lokationId);
      }}
      onBlur={(event) => {
        setTyped(undefined);
        props.onBlur?.(event);
      }}
      onInvalid={(event) => {
        // The browser's validation bubble would cover the same message below the field.
        event.preventDefault();
        event.currentTarget.focus();
        setTyped(undefined);
      }}
    />
  );
}
