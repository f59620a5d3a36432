import { Fieldset, NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import { useHub } from '../hub/hub-context.js';
import { OnRequest } from '../parts/on-request.js';
import type { Marks } from '../push/draft.js';
import { LeafField } from '../push/leaf-field.js';
import { optionsOf } from '../text/names.js';
import { entryOf, typeOf, type Entries, type Group } from './fields.js';

interface Props {
  /** The name of the GraphQL input type that the paths are in. */
  input: string;
  group: Group;
  entries: Entries;
  marks: Marks;
  onChange(changed: Entries): void;
}

export function FieldGroup({ input, group: { legend, fields, rare }, entries, marks, onChange }: Props): ReactNode {
  const { schema } = useHub();
  const controls = fields.map((field) => {
    const { path, label, options, required } = field;
    const value = entryOf(entries, field);
    return options ? (
      <NativeSelect
        key={path}
        {...{ label, value }}
        withAsterisk={required}
        data={['', ...optionsOf(options)]}
        error={marks.get(path)}
        onChange={({ target }) => onChange({ [path]: target.value })}
      />
    ) : (
      <LeafField
        key={path}
        label={label}
        type={typeOf(schema, input, field)}
        place={path}
        draft={value}
        errors={marks}
        onChange={(text) => onChange({ [path]: text as string })}
      />
    );
  });
  const grid = <div className="form-grid">{controls}</div>;
  if (!rare) return <Fieldset legend={legend}>{grid}</Fieldset>;
  return (
    <OnRequest label={legend} opened={fields.some(({ path }) => entries[path] !== undefined)}>
      {grid}
    </OnRequest>
  );
}
