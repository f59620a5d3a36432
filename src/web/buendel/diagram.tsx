import './diagram.css';
import { useElementSize } from '@mantine/hooks';
import {
  BatteryCharging,
  ChartPie,
  Gauge,
  House,
  SlidersHorizontal,
  TriangleAlert,
  UtilityPole,
  type LucideIcon,
} from 'lucide-react';
import { useEffect, type CSSProperties, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { Objekttyp } from '../../katalog/market.js';
import { describeHit, marksOf } from '../parts/hits.js';
import { lokationPath } from '../parts/links.js';
import { usePartnerName } from '../parts/partner.js';
import { describeObject } from '../text/describe-object.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { COLORS, labelOf } from '../text/names.js';
import { describeProblem } from '../text/problems.js';
import type { Group } from './groups.js';
import { layOut } from './layout.js';
import type { BuendelMember } from './members.js';

const ICONS: Readonly<Record<Objekttyp, LucideIcon>> = {
  NETZLOKATION: UtilityPole,
  MESSLOKATION: Gauge,
  MARKTLOKATION: House,
  TRANCHE: ChartPie,
  TECHNISCHE_RESSOURCE: BatteryCharging,
  STEUERBARE_RESSOURCE: SlidersHorizontal,
};

const NODE = { width: 268, height: 62 };
const CELL = { width: 288, height: 88 };
/** A diagram shrinks to fit only while its text stays readable. */
const MIN_ZOOM = 0.85;

interface Props {
  groups: readonly Group<BuendelMember>[];
  current: string;
  /** The group whose members are listed. */
  opened?: string;
  onOpen(id: string): void;
}

export function Diagram({ groups, current, opened, onOpen }: Props): ReactNode {
  const { cells, edges, columns, rows } = layOut(groups);
  const centreOf = (id: string): { x: number; y: number } => {
    const { column, row } = cells.get(id)!;
    return { x: (column + 0.5) * CELL.width, y: (row + 0.5) * CELL.height };
  };
  const size = { width: columns * CELL.width, height: rows * CELL.height };
  const { ref: frame, width: room } = useElementSize<HTMLDivElement>();
  const share = Math.floor(room) / size.width;
  const zoom = share < 1 && share >= MIN_ZOOM ? share : 1;
  // A diagram that is wider than the window starts with the current object in view.
  const middle = cells.has(current) ? centreOf(current).x * zoom : 0;
  useEffect(() => void frame.current!.scrollTo({ left: middle - frame.current!.clientWidth / 2 }), [frame, middle]);
  return (
    <div ref={frame} className="buendel-scroll">
      <div className="buendel" style={{ ...size, zoom }} role="group" aria-label="Lokationsbündel">
        <svg {...size} aria-hidden>
          {edges.map(([parent, child]) => {
            const [from, to] = [centreOf(parent), centreOf(child)];
            return <path key={parent + child} d={`M${from.x} ${from.y}v${CELL.height / 2}H${to.x}V${to.y}`} />;
          })}
        </svg>
        {groups.map(({ id, objekttyp, members }) => {
          const { x, y } = centreOf(id);
          const hue = { '--hue': `var(--mantine-color-${COLORS[objekttyp]}-7)` } as CSSProperties;
          const style = { ...hue, ...NODE, left: x - NODE.width / 2, top: y - NODE.height / 2 };
          const departures = members.flatMap((member) => member.departures);
          return members.length > 1 ? (
            <button
              key={id}
              type="button"
              className="buendel-node"
              style={style}
              aria-pressed={id === opened}
              onClick={() => onOpen(id)}
            >
              <Box objekttyp={objekttyp} departs={departures.length > 0}>
                <b>
                  {formatCount(members.length)} × {labelOf(objekttyp)}
                </b>
                <small>{t('In der Liste zeigen', 'Show in the list')}</small>
              </Box>
            </button>
          ) : (
            <Link
              key={id}
              to={lokationPath(id, { tab: 'buendel' })}
              className="buendel-node"
              style={style}
              aria-current={id === current ? 'page' : undefined}
              title={[id, describeHit(members[0]!.hit), ...departures.map(describeProblem)].join('\n').trim()}
            >
              <Box objekttyp={objekttyp} departs={departures.length > 0}>
                <MemberText member={members[0]!} />
              </Box>
            </Link>
          );
        })}
      </div>
    </div>
  );
}

function Box({
  objekttyp,
  departs,
  children,
}: {
  objekttyp: Objekttyp;
  departs: boolean;
  children: ReactNode;
}): ReactNode {
  const Icon = ICONS[objekttyp];
  return (
    <>
      <span className="buendel-icon">
        <Icon size={19} />
      </span>
      <span className="buendel-text">{children}</span>
      {departs && (
        <span className="buendel-departure">
          <TriangleAlert size={12} /> {t('Abweichung', 'Departure')}
        </span>
      )}
    </>
  );
}

function MemberText({ member: { id, hit, messfunktion, partner } }: { member: BuendelMember }): ReactNode {
  const { zusatz, meters } = marksOf(hit);
  const name = usePartnerName(partner) ?? (partner && `${hit.lieferant ? 'LF' : 'MSB'} ${partner}`);
  const phrase = (...parts: unknown[]): string => parts.filter(Boolean).join(' · ');
  return (
    <>
      <small>{phrase(describeObject(hit), labelOf(hit.energierichtung ?? messfunktion ?? ''))}</small>
      <b>{id.length > 22 ? `${id.slice(0, 8)}…${id.slice(-12)}` : id}</b>
      <small>{phrase(zusatz, name ?? meters)}</small>
    </>
  );
}
