import { Anchor, Group, SegmentedControl } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { ListChecks, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import type { Objekttyp } from '../../katalog/market.js';
import { useHub } from '../hub/hub-context.js';
import { withParameters } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Partner } from '../parts/partner.js';
import { Empty, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { criteriaOf, describeSearch, isFiltered } from '../search/criteria.js';
import { selectionsOf } from '../search/selection.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { hitsSubject } from './hits.js';
import { MassForm } from './mass-form.js';
import { takesOneValue } from './stammdaten.js';

export function MassChangePage(): ReactNode {
  const [{ gap }] = useParameters();
  const { search } = useLocation();
  return gap ? <OfGap key={search} gap={gap} /> : <OfSearch key={search} />;
}

function OfGap({ gap }: { gap: string }): ReactNode {
  const { catalogue, viewer } = useHub();
  const [{ objekttyp, code, version, at, sender = viewer.marktpartnerId }] = useParameters();
  const kind = [...catalogue.values()].find(
    (each) => (objekttyp ?? each.objekttyp) === each.objekttyp && takesOneValue(each, gap),
  );
  return (
    <Page
      title={`${t('Lücke schließen', 'Close a gap')}: ${labelOf(gap)}`}
      lead={
        <>
          {kind &&
            t(
              `Jede ${labelOf(kind.objekttyp)} mit dieser Lücke bei `,
              `Each ${labelOf(kind.objekttyp)} with this gap of `,
            )}
          <Partner id={sender} /> ·{' '}
          <Anchor component={Link} to={withParameters('/readiness', { sender })} inherit underline="always">
            {t('Zurück zur Sendebereitschaft', 'Back to readiness')}
          </Anchor>
        </>
      }
    >
      {kind && sender ? (
        <MassForm subject={{ kind, where: { at, gap: { stammdatum: gap, code, version } } }} sender={sender} />
      ) : (
        <Empty
          icon={ListChecks}
          title={t('Ein Wert für alle kann diese Lücke nicht schließen', 'One value for all cannot close this gap')}
        />
      )}
    </Page>
  );
}

function OfSearch(): ReactNode {
  const [parameters] = useParameters();
  const criteria = criteriaOf(parameters);
  const isGiven = criteria.text !== '' || isFiltered(criteria);
  return (
    <Page
      title={t('Alle Treffer ändern', 'Change all hits')}
      lead={
        <>
          {isGiven && `${describeSearch(parameters)} · `}
          <Anchor component={Link} to={withParameters('/suche', parameters)} inherit underline="always">
            {t('Zur Suche', 'To the search')}
          </Anchor>
        </>
      }
    >
      {isGiven ? (
        <Hits />
      ) : (
        <Empty
          icon={SearchX}
          title={t(
            'Suchen Sie zuerst die Lokationen, die Sie ändern wollen',
            'First search for the Lokationen that you want to change',
          )}
        />
      )}
    </Page>
  );
}

function Hits(): ReactNode {
  const hub = useHub();
  const [parameters] = useParameters();
  const [chosen, choose] = useState<Objekttyp>();
  // The hits stay as they were found, or the change would take them away under its own result.
  const query = useQuery({
    queryKey: ['mass-change', parameters],
    queryFn: () => selectionsOf(parameters, hub),
    staleTime: 'static',
    gcTime: 0,
  });
  return (
    <Loaded query={query}>
      {(selections) => {
        const selection = selections.find(({ objekttyp }) => objekttyp === chosen) ?? selections[0];
        if (!selection)
          return <Empty icon={SearchX} title={t('Diese Suche hat keine Treffer', 'This search has no hits')} />;
        const subject = hitsSubject(selection, hub);
        return (
          <>
            <Group>
              <SegmentedControl
                aria-label={t('Objekttyp', 'Object type')}
                value={selection.objekttyp}
                onChange={(objekttyp) => choose(objekttyp as Objekttyp)}
                data={selections.map(({ objekttyp, count }) => ({
                  value: objekttyp,
                  label: `${formatCount(count)} × ${labelOf(objekttyp)}`,
                }))}
              />
            </Group>
            <MassForm key={selection.objekttyp} subject={subject} />
          </>
        );
      }}
    </Loaded>
  );
}
