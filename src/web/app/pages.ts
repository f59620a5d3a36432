import {
  AlarmClock,
  Braces,
  ClipboardList,
  Forward,
  House,
  GitCompareArrows,
  FileUp,
  History,
  Inbox,
  KeyRound,
  ListChecks,
  Pencil,
  Radio,
  Scale,
  Search,
  Send,
  Table2,
  UserX,
  type LucideIcon,
} from 'lucide-react';
import { lazy, type ComponentType } from 'react';
import { ChangeSetPage } from '../change-sets/change-set-page.js';
import { ChangeSetsPage } from '../change-sets/change-sets-page.js';
import { PushPage } from '../change/push-page.js';
import { FristenPage } from '../clearing/fristen-page.js';
import { SchiefstaendePage } from '../clearing/schiefstaende-page.js';
import { EntscheidungPage } from '../ebd/entscheidung-page.js';
import { FeedPage } from '../feed/feed-page.js';
import type { Viewer } from '../hub/hub-context.js';
import { LokationPage } from '../lokation/lokation-page.js';
import { AbgleichPage } from '../mabis/abgleich-page.js';
import { ListenPage } from '../mabis/listen-page.js';
import { MassChangePage } from '../mass-change/mass-change-page.js';
import { OutboxPage } from '../outbox/outbox-page.js';
import { OwnRequestsPage } from '../own-requests/own-requests-page.js';
import { seesOwnRequests } from '../own-requests/own-requests.js';
import { RequestPage } from '../own-requests/request-page.js';
import { actsAs } from '../push/rights.js';
import { ReadinessPage } from '../readiness/readiness-page.js';
import { GapsPage } from '../requests/gaps-page.js';
import { seesGaps } from '../requests/gaps.js';
import { RequestsPage } from '../requests/requests-page.js';
import { RightsPage } from '../rights/rights-page.js';
import { SearchPage } from '../search/search-page.js';
import { EinzugPage } from '../short-forms/einzug-page.js';
import { NeuanschlussPage } from '../short-forms/neuanschluss-page.js';
import { ZaehlerwechselPage } from '../short-forms/zaehlerwechsel-page.js';
import { StartPage } from '../start/start-page.js';
import { t } from '../text/language.js';
import { TokensPage } from '../tokens/tokens-page.js';
import { UploadPage } from '../upload/upload-page.js';
import { VorgaengePage } from '../vorgaenge/vorgaenge-page.js';

export interface PageEntry {
  path: string;
  component: ComponentType;
  /** The page's entry in the menu. Unset where only links lead to the page. */
  menu?: { section: string; label: string; icon: LucideIcon };
  /** Who is offered the page; unset, everybody. This is a courtesy: the hub itself checks each request. */
  allowed?(viewer: Viewer): boolean;
}

const GraphiqlPage = lazy(() => import('../graphiql/graphiql-page.js'));

/** Every page, in the order of the menu. A new page needs one entry here. */
export function pages(): PageEntry[] {
  const desk = t('Zu tun', 'To do');
  const [read, write, manage] = [t('Auskunft', 'Look up'), t('Pflege', 'Maintain'), t('System', 'System')];
  const menu = (section: string, label: string, icon: LucideIcon): PageEntry['menu'] => ({ section, label, icon });
  const canWrite = (viewer: Viewer): boolean => viewer.canWrite;
  return [
    { path: '/', component: StartPage, menu: menu(desk, t('Heute', 'Today'), House) },
    {
      path: '/requests',
      component: RequestsPage,
      menu: menu(desk, t('Arbeitsliste', 'Work list'), ClipboardList),
      allowed: (viewer) => viewer.sendsFor(),
    },
    {
      path: '/own-requests',
      component: OwnRequestsPage,
      menu: menu(desk, t('Eigene Anfragen', 'Own requests'), Forward),
      allowed: seesOwnRequests,
    },
    { path: '/own-requests/:kind', component: RequestPage, allowed: (viewer) => actsAs(viewer, 'LF') },
    { path: '/fristen', component: FristenPage, menu: menu(desk, 'Fristen', AlarmClock) },
    { path: '/schiefstaende', component: SchiefstaendePage, menu: menu(desk, 'Schiefstände', GitCompareArrows) },
    {
      path: '/gaps',
      component: GapsPage,
      menu: menu(desk, t('Ohne Lieferant', 'No supplier'), UserX),
      allowed: seesGaps,
    },
    { path: '/suche', component: SearchPage, menu: menu(read, t('Suche', 'Search'), Search) },
    { path: '/lokation/:id', component: LokationPage },
    { path: '/vorgaenge', component: VorgaengePage, menu: menu(read, 'Vorgänge', Inbox) },
    { path: '/entscheidung', component: EntscheidungPage },
    { path: '/abgleich', component: ListenPage, menu: menu(read, t('Listenabgleich', 'Reconciliation'), Scale) },
    { path: '/abgleich/:absender/:listennummer', component: AbgleichPage },
    { path: '/feed', component: FeedPage, menu: menu(read, t('Live-Feed', 'Live feed'), Radio) },
    { path: '/vb', component: RightsPage, menu: menu(read, t('V/B-Tabelle', 'V/B table'), Table2) },
    {
      path: '/upload',
      component: UploadPage,
      menu: menu(write, t('Datei einlesen', 'Read a file'), FileUp),
      allowed: canWrite,
    },
    {
      path: '/push',
      component: PushPage,
      menu: menu(write, t('Änderung erfassen', 'Enter a change'), Pencil),
      allowed: (viewer) => viewer.can('PUSH'),
    },
    { path: '/zaehlerwechsel', component: ZaehlerwechselPage, allowed: (viewer) => actsAs(viewer, 'MSB') },
    { path: '/einzug', component: EinzugPage, allowed: (viewer) => actsAs(viewer, 'NB') || actsAs(viewer, 'MSB') },
    { path: '/neuanschluss', component: NeuanschlussPage, allowed: (viewer) => actsAs(viewer, 'NB') },
    { path: '/mass-change', component: MassChangePage, allowed: (viewer) => viewer.can('PUSH') },
    {
      path: '/change-sets',
      component: ChangeSetsPage,
      menu: menu(write, t('Änderungsverlauf', 'History of changes'), History),
    },
    { path: '/change-sets/:id', component: ChangeSetPage },
    {
      path: '/readiness',
      component: ReadinessPage,
      menu: menu(write, t('Sendebereitschaft', 'Readiness'), ListChecks),
    },
    { path: '/outbox', component: OutboxPage, menu: menu(write, t('Postausgang', 'Outbox'), Send) },
    {
      path: '/tokens',
      component: TokensPage,
      menu: menu(manage, 'Tokens', KeyRound),
      allowed: (viewer) => viewer.can('ADMIN'),
    },
    { path: '/graphiql', component: GraphiqlPage, menu: menu(manage, 'GraphiQL', Braces) },
  ];
}
