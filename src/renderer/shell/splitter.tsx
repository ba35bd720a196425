import type { PointerEvent, ReactNode } from 'react';
import { followDrag } from '../drag.ts';

/** The draggable leading edge of a panel. The style sheet limits the size that it sets. */
export function Splitter({ sets }: { readonly sets: 'width' | 'height' }): ReactNode {
  const resize = (press: PointerEvent): void => {
    const panel = press.currentTarget.parentElement;
    if (!panel) return;
    press.preventDefault();
    const size = panel.getBoundingClientRect()[sets];
    followDrag(press, {
      move: (_, dx, dy) => (panel.style[sets] = `${size - (sets === 'width' ? dx : dy)}px`),
    });
  };
  return <div className={`splitter ${sets}`} onPointerDown={resize} />;
}
