import './diagram.css';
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
import type { CSSProperties, ReactNode } from 'react';
import { Link } from 'react-router';
import type { Objekttyp } from '../../katalog/market.js';
import { t } from '../text/language.js';
import { COLORS, labelOf } from '../text/names.js';
import { layOut, type Member } from './layout.js';

export interface DiagramNode extends Member {
  detail: string;
  /** The ways in which the object departs from its standard structure in the Codeliste. */
  departures: readonly string[];
  link: string;
}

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

export function Diagram({ nodes, current }: { nodes: readonly DiagramNode[]; current: string }): ReactNode {
  const { cells, edges, columns, rows } = layOut(nodes);
  const centreOf = (id: string): { x: number; y: number } => {
    const { column, row } = cells.get(id)!;
    return { x: (column + 0.5) * CELL.width, y: (row + 0.5) * CELL.height };
  };
  const size = { width: columns * CELL.width, height: rows * CELL.height };
  return (
    <div className="buendel-scroll">
      <div className="buendel" style={size} role="group" aria-label="Lokationsbündel">
        <svg {...size} aria-hidden>
          {edges.map(([parent, child]) => {
            const [from, to] = [centreOf(parent), centreOf(child)];
            return <path key={parent + child} d={`M${from.x} ${from.y}v${CELL.height / 2}H${to.x}V${to.y}`} />;
          })}
        </svg>
        {nodes.map(({ id, objekttyp, detail, departures, link }) => {
          const { x, y } = centreOf(id);
          const Icon = ICONS[objekttyp];
          const hue = { '--hue': `var(--mantine-color-${COLORS[objekttyp]}-7)` } as CSSProperties;
          return (
            <Link
              key={id}
              to={link}
              className="buendel-node"
              style={{ ...hue, ...NODE, left: x - NODE.width / 2, top: y - NODE.height / 2 }}
              aria-current={id === current ? 'page' : undefined}
              title={[id, detail, ...departures].join('\n')}
            >
              <span className="buendel-icon">
                <Icon size={19} />
              </span>
              <span className="buendel-text">
                <small>{labelOf(objekttyp)}</small>
                <b>{id.length > 22 ? `${id.slice(0, 8)}…${id.slice(-12)}` : id}</b>
                <small>{detail}</small>
              </span>
              {departures.length > 0 && (
                <span className="buendel-departure">
                  <TriangleAlert size={12} /> {t('Abweichung', 'Departure')}
                </span>
              )}
            </Link>
          );
        })}
      </div>
    </div>
  );
}
