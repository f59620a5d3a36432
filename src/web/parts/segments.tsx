import { useEffect, useRef, type ReactNode } from 'react';

export interface Line {
  position?: number;
  text: string;
  marked?: boolean;
}

/** EDIFACT as it was written, scrolled to the first marked segment. */
export function Segments({ lines, height }: { lines: readonly Line[]; height?: number }): ReactNode {
  const list = useRef<HTMLOListElement>(null);
  const firstMarked = lines.findIndex(({ marked }) => marked);
  useEffect(() => {
    const line = list.current!.children[firstMarked] as HTMLElement | undefined;
    if (line) list.current!.scrollTop = line.offsetTop - list.current!.clientHeight / 2;
  }, [firstMarked]);
  return (
    <ol
      ref={list}
      className="segments"
      style={{ maxHeight: height }}
      translate="no"
      tabIndex={height ? 0 : undefined}
      aria-label="EDIFACT"
    >
      {lines.map(({ position, text, marked }, index) => (
        <li key={index} data-position={position}>
          {marked ? <mark>{text}</mark> : <span>{text}</span>}
        </li>
      ))}
    </ol>
  );
}
