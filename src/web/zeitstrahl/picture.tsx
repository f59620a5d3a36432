import './picture.css';
import { useElementSize } from '@mantine/hooks';
import { GripVertical } from 'lucide-react';
import { Fragment, useState, type CSSProperties, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import type { Instant } from '../../domain/period.js';
import { addDays, germanDay } from '../../domain/time.js';
import { formatDate } from '../text/format.js';
import { LaneRow, percent, type Lane } from './lane.js';
import type { Run } from './runs.js';
import { labelledBreaks, type Scale } from './scale.js';

interface Props {
  sections: readonly { title: string; lanes: readonly Lane[] }[];
  scale: Scale;
  at: Instant;
  /** The path whose run at `at` is selected. */
  selected?: string;
  /** What opens under the selected lane. */
  below?: ReactNode;
  onMove(at: Instant): void;
  onSelect(path: string, run: Run): void;
}

/** The axis's width in pixels until it has been measured. */
const USUAL_WIDTH = 800;
const LABEL_WIDTH = 76;

export function Picture({ sections, scale, at: settled, selected, below, onMove, onSelect }: Props): ReactNode {
  const { ref, width } = useElementSize<HTMLDivElement>();
  const [dragged, setDragged] = useState<Instant>();
  const at = dragged ?? settled;
  const left = (instant: Instant): { left: string } => ({ left: percent(scale.position(instant)) });

  function dayUnder({ clientX, currentTarget }: PointerEvent): Instant {
    const box = currentTarget.getBoundingClientRect();
    const position = (clientX - box.left) / box.width;
    // A pixel may be weeks wide, so the handle snaps to the days on which something changes.
    const near = scale.breaks.find((instant) => Math.abs(scale.position(instant) - position) * box.width < 6);
    return near ?? scale.dayAt(position);
  }

  function moveByKey(event: KeyboardEvent): void {
    const days = event.shiftKey ? 30 : 1;
    const target = {
      ArrowLeft: addDays(at, -days),
      ArrowDown: addDays(at, -days),
      ArrowRight: addDays(at, days),
      ArrowUp: addDays(at, days),
      PageDown: scale.breaks.findLast((instant) => instant < at) ?? at,
      PageUp: scale.breaks.find((instant) => instant > at) ?? at,
      Home: scale.breaks[0],
      End: scale.breaks.at(-1),
    }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    onMove(target);
  }

  return (
    <div className="zeitstrahl">
      <div className="zeitstrahl-head">
        <div
          ref={ref}
          className="zeitstrahl-axis"
          onPointerDown={(event) => {
            event.currentTarget.setPointerCapture(event.pointerId);
            setDragged((event.target as Element).closest('[role=slider]') ? at : dayUnder(event));
          }}
          onPointerMove={(event) => dragged !== undefined && setDragged(dayUnder(event))}
          onLostPointerCapture={() => {
            onMove(at);
            setDragged(undefined);
          }}
        >
          {labelledBreaks(scale, LABEL_WIDTH / (width || USUAL_WIDTH)).map((instant) => (
            <span key={instant} className="zeitstrahl-tick" style={left(instant)}>
              {formatDate(instant)}
            </span>
          ))}
          <i className="zeitstrahl-pin" style={left(at)} />
          <div
            role="slider"
            tabIndex={0}
            className="zeitstrahl-handle"
            style={{ '--at': left(at).left } as CSSProperties}
            aria-label="Stichtag"
            aria-valuemin={germanDay(Math.min(at, scale.dayAt(0)))}
            aria-valuemax={germanDay(Math.max(at, scale.dayAt(1)))}
            aria-valuenow={germanDay(at)}
            aria-valuetext={formatDate(at)}
            onKeyDown={moveByKey}
          >
            <GripVertical size={13} />
            {formatDate(at)}
          </div>
        </div>
      </div>
      <div className="zeitstrahl-lanes" onKeyDown={moveFocus}>
        <div className="zeitstrahl-lines" aria-hidden>
          {scale.breaks.map((instant) => (
            <i key={instant} style={left(instant)} />
          ))}
          <i className="zeitstrahl-stichtag" style={left(at)} />
        </div>
        {sections.map(({ title, lanes }) => (
          <Fragment key={title}>
            {lanes.length > 0 && <h2 className="caption zeitstrahl-section">{title}</h2>}
            {lanes.map((lane) => (
              <Fragment key={lane.path}>
                <LaneRow
                  lane={lane}
                  scale={scale}
                  width={width || USUAL_WIDTH}
                  at={at}
                  selected={lane.path === selected}
                  onSelect={(run) => onSelect(lane.path, run)}
                />
                {lane.path === selected && below}
              </Fragment>
            ))}
          </Fragment>
        ))}
      </div>
    </div>
  );
}

/** The arrow keys walk the picture as a grid. */
function moveFocus(event: KeyboardEvent): void {
  const run = event.target as HTMLElement;
  if (!run.matches('.zeitstrahl-run')) return;
  const lanes = [...event.currentTarget.querySelectorAll('.zeitstrahl-track')];
  const inLane = (step: number): Element | undefined => {
    const runs = [...(lanes[lanes.indexOf(run.parentElement!) + step]?.children ?? [])];
    return (
      runs.find((other) => other.getBoundingClientRect().right > run.getBoundingClientRect().left + 4) ?? runs.at(-1)
    );
  };
  const target = {
    ArrowLeft: run.previousElementSibling,
    ArrowRight: run.nextElementSibling,
    ArrowUp: inLane(-1),
    ArrowDown: inLane(1),
  }[event.key];
  if (!target) return;
  event.preventDefault();
  (target as HTMLElement).focus();
}
