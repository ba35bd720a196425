import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { closeOverlay } from '../actions/prompts.ts';
import { clamp } from '../drag.ts';
import type { Point } from '../state/store.ts';

const EDGE = 8;

interface PopupProps {
  readonly at: Point;
  readonly className: string;
  readonly children: ReactNode;
}

/** Floats at a point, but within the window, until the user presses elsewhere. */
export function Popup({ at: [x, y], className, children }: PopupProps): ReactNode {
  const popup = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!popup.current) return;
    const { style, offsetWidth, offsetHeight } = popup.current;
    style.left = `${clamp(x, EDGE, innerWidth - offsetWidth - EDGE)}px`;
    style.top = `${clamp(y, EDGE, innerHeight - offsetHeight - EDGE)}px`;
  }, [x, y]);
  return (
    <>
      <div className="outside" onPointerDown={closeOverlay} />
      <div
        ref={popup}
        className={`popup ${className}`}
        onContextMenu={(event) => event.preventDefault()}
      >
        {children}
      </div>
    </>
  );
}
