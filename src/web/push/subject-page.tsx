import { Paper, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Objekttyp } from '../../katalog/market.js';
import { useHub } from '../hub/hub-context.js';
import { LokationField, useLokationId } from '../parts/lokation-field.js';
import { Page } from '../parts/page.js';
import { Empty, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { subjectQuery } from './load-subject.js';
import type { Subject } from './subject.js';

interface Props {
  title: string;
  lead: string;
  icon: LucideIcon;
  actions?: ReactNode;
  objekttypen?: readonly Objekttyp[];
  allowUnknown?: boolean;
  /** The form. Its subject is null for an ID that the hub does not know. */
  children(subject: Subject | null, id: string): ReactNode;
}

/** The page of a form about one object. The form is always that of the ID which stands in the field. */
export function SubjectPage({ title, lead, icon, actions, children, ...wanted }: Props): ReactNode {
  const [{ id: text = '' }, set] = useParameters();
  const { id } = useLokationId(text, wanted);
  return (
    <Page {...{ title, lead, actions }}>
      <Stack maw={920}>
        <Paper p="md">
          <LokationField
            label="Lokation"
            w={460}
            {...wanted}
            value={text}
            onChange={(value) => set({ id: value, objekttyp: null })}
          />
        </Paper>
        {id ? (
          <WithSubject key={id} id={id}>
            {(subject) => children(subject, id)}
          </WithSubject>
        ) : (
          <Empty icon={icon} title={t('Um welche Lokation geht es?', 'Which Lokation is it about?')}>
            {t('Suchen Sie sie oben, oder beginnen Sie auf ihrer Seite.', 'Look for it above, or begin on its page.')}
          </Empty>
        )}
      </Stack>
    </Page>
  );
}

export function WithSubject({ id, children }: { id: string; children(subject: Subject | null): ReactNode }): ReactNode {
  return <Loaded query={useQuery(subjectQuery(useHub().catalogue, id))}>{children}</Loaded>;
}
