import { Kbd, TextInput } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { useRef, type ReactNode, type SyntheticEvent } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { withParameters } from '../parts/links.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';

export function SearchBox(): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const navigate = useNavigate();
  const [parameters] = useParameters();
  const { q = '', at } = useLocation().pathname === '/' ? parameters : {};
  useHotkeys([['mod+K', () => input.current?.select()]], []);

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    void navigate(withParameters('/', { q: input.current!.value.trim(), at }));
  }

  return (
    <form role="search" className="grow" onSubmit={submit}>
      <TextInput
        key={q}
        ref={input}
        type="search"
        maw={520}
        variant="filled"
        defaultValue={q}
        aria-label={t('Suche', 'Search')}
        aria-keyshortcuts="Control+K"
        placeholder={t('ID, Zählernummer oder Adresse', 'ID, meter number or address')}
        leftSection={<Search size={16} />}
        rightSection={
          <Kbd size="xs" visibleFrom="sm">
            {t('Strg K', 'Ctrl K')}
          </Kbd>
        }
        rightSectionWidth={64}
        rightSectionPointerEvents="none"
      />
    </form>
  );
}
