import { NativeSelect, SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParameters } from '../parts/use-parameters.js';

interface Choice<Value> {
  /** Undefined for the default, which any other text in the address also means. */
  value: Value | undefined;
  control: ReactNode;
}

/** A filter whose value is a parameter of the address. `unset` is the label of the default. */
export function useChoice<Value extends string>(
  name: string,
  { label, unset, segmented }: { label: string; unset: string; segmented?: boolean },
  labels: Readonly<Record<Value, string>>,
): Choice<Value> {
  const [parameters, set] = useParameters();
  const value = (Object.keys(labels) as Value[]).find((one) => one === parameters[name]);
  const data = [['', unset], ...Object.entries<string>(labels)].map(([value, label]) => ({
    value: value!,
    label: label!,
  }));
  const common = { 'aria-label': label, data, value: value ?? '' };
  const control = segmented ? (
    <SegmentedControl {...common} onChange={(chosen) => set({ [name]: chosen })} />
  ) : (
    <NativeSelect {...common} onChange={({ target }) => set({ [name]: target.value })} />
  );
  return { value, control };
}
