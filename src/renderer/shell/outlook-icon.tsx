import { Check, CircleDashed, CircleX, Clock, HardDriveDownload } from 'lucide-react';
import { LoaderCircle, Plug, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Outlook } from '../state/outlook.ts';

const ICONS: Readonly<Record<Outlook, LucideIcon>> = {
  stale: CircleDashed,
  running: LoaderCircle,
  done: Check,
  warning: TriangleAlert,
  error: CircleX,
  waiting: Clock,
  held: HardDriveDownload,
  incomplete: Plug,
};

export function OutlookIcon({ outlook }: { readonly outlook: Outlook }): ReactNode {
  const Icon = ICONS[outlook];
  return <Icon className={`outlook-icon ${outlook}`} aria-label={outlook} />;
}
