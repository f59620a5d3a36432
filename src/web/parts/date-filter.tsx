import { useState, type ComponentProps, type ReactNode } from 'react';
import { DateField, faultOfDate } from './date-field.js';

/** A date that takes effect with no form to submit. `onChange` gets only finished dates, and '' if it is `clearable`. */
export function DateFilter({ value, onChange, ...props }: Omit<ComponentProps<typeof DateField>, 'onDone'>): ReactNode {
  const [draft, setDraft] = useState<{ text: string; over: string }>();
  // Half-typed text is dropped when another control moves the date.
  if (draft && draft.over !== value) setDraft(undefined);

  function take(text: string): void {
    if (faultOfDate(text, props.maxDate)) return;
    if (text === value || (text === '' && !props.clearable)) setDraft(undefined);
    else onChange(text);
  }

  return (
    <DateField
      {...props}
      value={draft?.text ?? value}
      onChange={(text) => setDraft({ text, over: value })}
      onDone={take}
    />
  );
}
