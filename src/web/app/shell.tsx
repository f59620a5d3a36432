import { AppShell, Burger, Button, Group, NavLink, ScrollArea, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { Compass, Lock } from 'lucide-react';
import { Fragment, Suspense, useEffect, useRef, type ReactNode } from 'react';
import { Link, Route, Routes, useLocation } from 'react-router';
import { HubContext, useHubQuery, type Viewer } from '../hub/hub-context.js';
import { Empty, Loaded, Loading } from '../parts/states.js';
import { t } from '../text/language.js';
import { Account } from './account.js';
import { ErrorBoundary } from './error-boundary.js';
import logo from './logo.svg';
import { pages } from './pages.js';
import { Preferences } from './preferences.js';
import { SearchBox } from './search-box.js';

export function Shell(): ReactNode {
  const hub = useHubQuery();
  const { pathname } = useLocation();
  const [menuOpen, menu] = useDisclosure();
  const main = useRef<HTMLElement>(null);
  // As after a page load, reading and tabbing start at the top of the new page.
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [pathname]);

  return (
    <AppShell header={{ height: 56 }} navbar={{ width: 210, breakpoint: 'md', collapsed: { mobile: !menuOpen } }}>
      <Button className="skip-link" onClick={() => main.current?.focus()}>
        {t('Zum Inhalt', 'Skip to content')}
      </Button>
      <AppShell.Header>
        <Group h="100%" px="md" wrap="nowrap">
          <Burger opened={menuOpen} onClick={menu.toggle} hiddenFrom="md" size="sm" aria-label={t('Menü', 'Menu')} />
          <Group gap={10} w={198} wrap="nowrap" visibleFrom="md">
            <img src={logo} width={28} height={28} alt="" />
            <Text fw={650}>Stammdaten-Hub</Text>
          </Group>
          <SearchBox />
          <Account viewer={hub.data?.viewer} />
        </Group>
      </AppShell.Header>
      <AppShell.Navbar p="sm">
        <AppShell.Section grow component={ScrollArea} type="auto" scrollbarSize={6} mb="xs" onClick={menu.close}>
          {hub.data && <Menu viewer={hub.data.viewer} pathname={pathname} />}
        </AppShell.Section>
        <Preferences />
      </AppShell.Navbar>
      <AppShell.Main ref={main} tabIndex={-1}>
        <div className="content">
          <Loaded query={hub}>
            {(data) => (
              <HubContext value={data}>
                <ErrorBoundary key={pathname}>
                  <Suspense fallback={<Loading />}>
                    <Pages viewer={data.viewer} />
                  </Suspense>
                </ErrorBoundary>
              </HubContext>
            )}
          </Loaded>
        </div>
      </AppShell.Main>
    </AppShell>
  );
}

function Menu({ viewer, pathname }: { viewer: Viewer; pathname: string }): ReactNode {
  const entries = pages().flatMap(({ path, menu, allowed }) =>
    menu && (allowed?.(viewer) ?? true) ? { path, ...menu } : [],
  );
  return entries.map((entry, index) => (
    <Fragment key={entry.path}>
      {entry.section !== entries[index - 1]?.section && <div className="caption menu-section">{entry.section}</div>}
      <NavLink
        component={Link}
        to={entry.path}
        label={entry.label}
        leftSection={<entry.icon size={17} />}
        aria-current={entry.path === pathname ? 'page' : undefined}
        bdrs="md"
        py={4}
      />
    </Fragment>
  ));
}

function Pages({ viewer }: { viewer: Viewer }): ReactNode {
  const closed = (
    <Empty icon={Lock} title={t('Diese Seite steht Ihnen nicht offen', 'This page is not open to you')}>
      {t('Ihr Token oder die gewählte Sicht erlaubt sie nicht.', 'Your token or the chosen view does not allow it.')}
    </Empty>
  );
  return (
    <Routes>
      {pages().map((page) => (
        <Route
          key={page.path}
          path={page.path}
          element={(page.allowed?.(viewer) ?? true) ? <page.component /> : closed}
        />
      ))}
      <Route
        path="*"
        element={<Empty icon={Compass} title={t('Diese Seite gibt es nicht', 'There is no such page')} />}
      />
    </Routes>
  );
}
