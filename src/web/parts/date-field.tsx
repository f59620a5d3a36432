import { ActionIcon, Input, Popover, TextInput, type TextInputProps } from '@mantine/core';
import { DatePicker } from '@mantine/dates';
import { useMergedRef } from '@mantine/hooks';
import { Calendar } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type ReactNode, type Ref } from 'react';
import { formatIsoDate, noDate, parseDate } from '../text/format.js';
import { language, t } from '../text/language.js';

interface Props extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** A calendar date as text, so the browser's time zone has no say. '' where the field is empty. */
  value: string;
  /** Gets a date as 2026-07-01, and any other text as it was typed: only an empty field gives ''. */
  onChange(value: string): void;
  /** Gets what `onChange` gets, but only once no further key would make the text another date. */
  onDone?(value: string): void;
  clearable?: boolean;
  maxDate?: string;
  ref?: Ref<HTMLInputElement>;
}

export function faultOfDate(value: string, maxDate?: string): string | undefined {
  if (value === '') return undefined;
  const date = parseDate(value);
  if (!date) return noDate(value);
  if (maxDate && date > maxDate) return t(`Höchstens ${formatIsoDate(maxDate)}.`, `No later than ${maxDate}.`);
  return undefined;
}

/** A date input that shows back the date it has read. Other text stays as typed, is marked, and blocks the form. */
export function DateField({
  value,
  onChange,
  onDone,
  clearable,
  maxDate,
  error,
  placeholder,
  ref,
  ...props
}: Props): ReactNode {
  const [typed, setTyped] = useState<string>();
  const [opened, setOpened] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const mergedRef = useMergedRef(input, ref);
  const date = parseDate(value);
  const fault = faultOfDate(value, maxDate);
  useLayoutEffect(() => input.current!.setCustomValidity(fault ?? ''), [fault]);

  function type(text: string): void {
    const read = parseDate(text);
    setTyped(text);
    onChange(read ?? text.trim());
    // A date with a year of two digits is not finished: 1.11.20 may become 1.11.2026.
    if (read && /\d{4}/.test(text)) onDone?.(read);
  }

  function finish(): void {
    if (typed !== undefined) onDone?.(value);
    setTyped(undefined);
  }

  function pick(picked: string): void {
    setTyped(undefined);
    setOpened(false);
    onChange(picked);
    onDone?.(picked);
  }

  const calendar = (
    <Popover opened={opened} onChange={setOpened} position="bottom-start" trapFocus returnFocus>
      <Popover.Target>
        <ActionIcon
          variant="subtle"
          color="gray"
          tabIndex={-1}
          aria-label={t('Kalender', 'Calendar')}
          onClick={() => setOpened(!opened)}
        >
          <Calendar size={15} />
        </ActionIcon>
      </Popover.Target>
      <Popover.Dropdown>
        <DatePicker
          locale={language.get()}
          value={date}
          defaultDate={date ?? undefined}
          maxDate={maxDate}
          ariaLabels={{
            previousMonth: t('Voriger Monat', 'Previous month'),
            nextMonth: t('Nächster Monat', 'Next month'),
          }}
          onChange={(picked) => picked && pick(picked)}
        />
      </Popover.Dropdown>
    </Popover>
  );
  return (
    <TextInput
      ref={mergedRef}
      w={160}
      autoComplete="off"
      placeholder={placeholder ?? t('TT.MM.JJJJ', 'YYYY-MM-DD')}
      leftSection={calendar}
      leftSectionPointerEvents="all"
      rightSection={
        clearable &&
        value !== '' && <Input.ClearButton aria-label={t('Datum leeren', 'Clear the date')} onClick={() => pick('')} />
      }
      rightSectionPointerEvents="all"
      {...props}
      value={typed ?? (date ? formatIsoDate(date) : value)}
      error={(typed === undefined && fault) || error}
      onChange={(event) => type(event.currentTarget.value)}
      onBlur={finish}
      onKeyDown={(event) => event.key === 'Enter' && finish()}
      onInvalid={(event) => {
        // The browser's validation bubble would cover the same message below the field.
        event.preventDefault();
        event.currentTarget.focus();
        finish();
      }}
    />
  );
}
