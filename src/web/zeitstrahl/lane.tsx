import { getNamedType, type GraphQLType } from 'graphql';
import { Lock } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { contains, type Instant } from '../../domain/period.js';
import { summaryOf } from '../hub/values.js';
import { formatPeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { placeLabels } from './labels.js';
import type { Run } from './runs.js';
import type { Scale } from './scale.js';

export interface Lane {
  path: string;
  description: string;
  type: GraphQLType;
  runs: readonly Run[];
}

interface Props {
  lane: Lane;
  scale: Scale;
  /** The width of the axis, in pixels. */
  width: number;
  at: Instant;
  selected: boolean;
  onSelect(run: Run): void;
}

const SHADES = 5;
/** In pixels. A longer text than `most` is cut where its bar is shorter. */
const TEXT = { padding: 16, lock: 15, most: 240 };

let ruler: CanvasRenderingContext2D | undefined;

/** The width of a text in the bold font of the current run, so that no run changes its row when the Stichtag moves. */
function widthOf(text: string): number {
  ruler ??= Object.assign(document.createElement('canvas').getContext('2d')!, {
    font: `600 12px ${getComputedStyle(document.body).fontFamily}`,
  });
  return ruler.measureText(text).width;
}

export const percent = (share: number): string => `${share * 100}%`;

export function LaneRow({
  lane: { path, description, type, runs },
  scale,
  width,
  at,
  selected,
  onSelect,
}: Props): ReactNode {
  const bars = runs.map((run) => {
    const whole = run.withheld ? t('nicht berechtigt', 'withheld') : summaryOf(run.value, type);
    const name = getNamedType(type).name === 'Marktpartner' && (run.value as { name?: string } | null)?.name;
    const text = name || whole;
    const [from, until] = [scale.position(run.from), scale.position(run.until)];
    const needs = Math.min(widthOf(text) + TEXT.padding + (run.withheld ? TEXT.lock : 0), TEXT.most);
    return { run, whole, text, from, until, left: from * width, right: until * width, needs };
  });
  const labels = placeLabels(bars, width);
  const rows = Math.max(0, ...labels.map(({ row }) => row)) + 1;
  return (
    <div className="zeitstrahl-lane" role="group" aria-label={labelOf(path)}>
      <div className="zeitstrahl-label" title={t(labelOf(path), `${labelOf(path)}: ${description}`)}>
        {labelOf(path)}
      </div>
      <div className="zeitstrahl-track" style={{ '--rows': rows } as CSSProperties}>
        {bars.map(({ run, whole, text, from, until }, index) => {
          const { row, ...place } = labels[index]!;
          const label = `${whole}, ${formatPeriod(run.from, run.until)}`;
          return (
            <button
              key={run.from}
              type="button"
              className="zeitstrahl-run"
              style={{ left: percent(from), right: percent(1 - until), '--in-row': row } as CSSProperties}
              data-shade={run.withheld ? 'withheld' : runs.length === 1 ? 'steady' : run.shade % SHADES}
              data-open={run.until === Infinity || undefined}
              aria-current={contains(run, at) ? 'date' : undefined}
              aria-pressed={selected && contains(run, at)}
              aria-label={label}
              title={label}
              onClick={() => onSelect(run)}
            >
              <span style={place}>
                {run.withheld && <Lock size={11} />} {text}
              </span>
            </button>
          );
        })}
      </div>
    </div>
  );
}
