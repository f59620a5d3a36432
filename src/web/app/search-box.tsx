import { Kbd } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { useRef, useState, type ReactNode, type SyntheticEvent } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { HitInput } from '../parts/hit-input.js';
import { pathOfHit } from '../parts/hits.js';
import { withParameters } from '../parts/links.js';
import { useParameters } from '../parts/use-parameters.js';
import { criteriaOf } from '../search/criteria.js';
import { t } from '../text/language.js';

const SEARCH_PAGE = '/suche';

/** On the search page the box holds that page's text, and keeps its Stichtag and its filters. Elsewhere it searches today's data. */
export function SearchBox(): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const navigate = useNavigate();
  const { pathname } = useLocation();
  const [all] = useParameters();
  const parameters = pathname === SEARCH_PAGE ? all : {};
  const { text: searched, at } = criteriaOf(parameters);
  const place = `${pathname} ${searched}`;
  const [draft, setDraft] = useState<{ text: string; place: string }>();
  if (draft && draft.place !== place) setDraft(undefined);
  const text = draft?.text ?? searched;
  useHotkeys([['mod+K', () => input.current?.select()]], []);

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    void navigate(withParameters(SEARCH_PAGE, { ...parameters, q: text.trim() }));
  }

  return (
    <form role="search" className="grow" onSubmit={submit}>
      <HitInput
        ref={input}
        maw={560}
        variant="filled"
        value={text}
        at={at}
        onChange={(typed) => setDraft({ text: typed, place })}
        onChoose={(hit) => {
          setDraft(undefined);
          void navigate(pathOfHit(hit, at));
        }}
        moreHint={t('Enter zeigt alle Treffer.', 'Enter shows all hits.')}
        aria-label={t('Suche', 'Search')}
        aria-keyshortcuts="Control+K"
        placeholder={t('ID, Adresse, Kunde oder Zähler', 'ID, address, customer or meter')}
        leftSection={<Search size={16} />}
        rightSection={
          !text && (
            <Kbd size="xs" visibleFrom="sm">
              {t('Strg K', 'Ctrl K')}
            </Kbd>
          )
        }
        rightSectionWidth={text ? 0 : 64}
        rightSectionPointerEvents="none"
      />
    </form>
  );
}
