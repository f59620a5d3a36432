import { Alert, Anchor, Button, Paper } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { History, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { lokationIdIn } from '../parts/ids.js';
import { LokationLink } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Partner } from '../parts/partner.js';
import { Empty, Loaded } from '../parts/states.js';
import { Facts } from '../parts/value.js';
import { formatCount, formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { kindLabels, noteOf, SUBMITTED, Tally, Who, type ChangeSet } from './change-set.js';
import { RetractDrawer, type Retracted } from './retract-drawer.js';
import { SetVorgaenge } from './set-vorgaenge.js';

const CHANGE_SET = gql(`query ChangeSetById($id: ID!) {
  changeSet(id: $id) { ...ChangeSet }
  retractions: changeSets(filter: { about: $id, kind: RETRACTION }, first: 20) { nodes { ...ChangeSet } }
}`);

export function ChangeSetPage(): ReactNode {
  const id = useParams().id!;
  const query = useQuery({ queryKey: ['change-sets', id], queryFn: () => graphql(CHANGE_SET, { id }) });
  return (
    <Loaded query={query}>
      {({ changeSet, retractions }) =>
        changeSet ? (
          <Shown key={id} set={changeSet} retractions={retractions.nodes} />
        ) : (
          <Empty icon={History} title={t('Diese Änderung sehen Sie nicht', 'You do not see this change')}>
            {t(
              'Es gibt sie nicht, oder jemand anderes hat sie eingereicht.',
              'It does not exist, or somebody else has submitted it.',
            )}
          </Empty>
        )
      }
    </Loaded>
  );
}

function Shown({ set, retractions }: { set: ChangeSet; retractions: readonly ChangeSet[] }): ReactNode {
  const { viewer } = useHub();
  const [retracted, setRetracted] = useState<Retracted>();
  const { kind, counts, progress } = set;
  const hasScope =
    viewer.can(kind === 'FILE' ? 'INGEST' : 'PUSH') ||
    (kind !== 'PUSH' && kind !== 'MASS_CHANGE' && viewer.can('INGEST_RECEIVED'));
  const mayRetract = SUBMITTED.includes(kind) && hasScope && !set.retractedAt && counts.total > counts.rejected;
  const title = noteOf(set.name) ?? kindLabels()[kind];
  return (
    <Page
      title={title}
      lead={
        <Anchor component={Link} to="/change-sets" inherit>
          {t('Alle Änderungen', 'All changes')}
        </Anchor>
      }
      actions={
        mayRetract && (
          <Button
            variant="default"
            leftSection={<Undo2 size={16} />}
            onClick={() => setRetracted({ title, changeSetId: set.id })}
          >
            {t('Alles zurücknehmen …', 'Take it all back …')}
          </Button>
        )
      }
    >
      <Paper p="md">
        <Facts
          facts={[
            [t('Art', 'Kind'), kindLabels()[kind]],
            [t('Wann', 'When'), formatDateTime(Date.parse(set.recordedAt))],
            [t('Wer', 'Who'), <Who key="who" actor={set.submittedBy} />],
            [t('Grund', 'Reason'), noteOf(set.reason)],
            [t('Betrifft', 'About'), set.about && <About key="about" id={set.about} kind={kind} />],
            [t('Einzelheiten', 'Details'), set.details],
            ['Vorgänge', counts.total > 0 && <Tally key="tally" set={set} />],
            [
              set.retractedAt ? t('Zurückgenommen', 'Taken back') : t('Teils zurückgenommen', 'Partly taken back'),
              retractions.length > 0 &&
                retractions.map(({ id, recordedAt, reason }) => (
                  <div key={id}>
                    <Anchor component={Link} to={`/change-sets/${id}`} inherit>
                      {formatDateTime(Date.parse(recordedAt))}
                    </Anchor>{' '}
                    {noteOf(reason)}
                  </div>
                )),
            ],
          ]}
        />
      </Paper>
      {progress?.finished === false && !set.retractedAt && <Unfinished {...progress} />}
      {counts.total > 0 && <SetVorgaenge set={set} onRetract={mayRetract ? setRetracted : undefined} />}
      <RetractDrawer retracted={retracted} onClose={() => setRetracted(undefined)} />
    </Page>
  );
}

function About({ id, kind }: Pick<ChangeSet, 'id' | 'kind'>): ReactNode {
  if (kind !== 'RETRACTION') return lokationIdIn(id) ? <LokationLink id={id} /> : <Partner id={id} />;
  return (
    <Anchor component={Link} to={`/change-sets/${id}`} inherit>
      {t('Die zurückgenommene Änderung', 'The change that was taken back')}
    </Anchor>
  );
}

function Unfinished(progress: { done: number; total: number }): ReactNode {
  const [done, total] = [formatCount(progress.done), formatCount(progress.total)];
  return (
    <Alert color="orange" role="note">
      {t(
        `Erst ${done} von ${total} Änderungen sind gespeichert: Sie läuft noch oder wurde unterbrochen. Senden Sie eine unterbrochene noch einmal, oder nehmen Sie sie zurück.`,
        `Only ${done} of ${total} changes are stored: it is still running, or was interrupted. Send an interrupted one again, or take it back.`,
      )}
    </Alert>
  );
}
