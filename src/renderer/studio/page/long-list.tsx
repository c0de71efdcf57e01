import type { HTMLAttributes, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useSize } from './parts';

const ROW_REM = 3.3;
const SPARE_ROWS = 8;

interface Props<Item> extends Pick<
  HTMLAttributes<HTMLDivElement>,
  'onKeyDown' | 'role' | 'tabIndex' | 'aria-activedescendant'
> {
  label: string;
  items: Item[];
  row: (item: Item, at: number) => VNode;
  /** This one is brought into view. */
  shown?: number;
}

/** Only the rows in view are drawn, so that thousands change as quickly as ten. */
export function LongList<Item>({ label, items, row, shown = -1, ...props }: Props<Item>): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  const { height } = useSize(scroller);
  const rowHeight = ROW_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);
  useLayoutEffect(() => {
    const list = scroller.current;
    if (!list || shown < 0) return;
    list.scrollTop = Math.min(
      shown * rowHeight,
      Math.max(list.scrollTop, (shown + 1) * rowHeight - list.clientHeight),
    );
    setTop(list.scrollTop);
  }, [shown]);
  const first = Math.max(0, Math.floor(top / rowHeight) - SPARE_ROWS);
  const drawn = items.slice(first, Math.ceil((top + height) / rowHeight) + SPARE_ROWS);
  return (
    <div
      class="long-list"
      role="list"
      aria-label={label}
      ref={scroller}
      onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      {...props}
    >
      <div
        style={{ '--row': `${ROW_REM}rem`, height: items.length * rowHeight, paddingTop: first * rowHeight }}
      >
        {drawn.map((item, at) => row(item, first + at))}
      </div>
    </div>
  );
}
