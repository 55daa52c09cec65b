import clsx from 'clsx';
import {
  Binary,
  Braces,
  Calendar,
  CalendarClock,
  CircleDot,
  Clock,
  DecimalsArrowRight,
  Fingerprint,
  Hash,
  ListChecks,
  Shapes,
  ToggleLeft,
  Type,
  type LucideIcon,
} from 'lucide-react';
import type { Kind } from '@/db/base/values/types';

const icons: Record<Kind, LucideIcon> = {
  integer: Hash,
  decimal: DecimalsArrowRight,
  float: DecimalsArrowRight,
  boolean: ToggleLeft,
  text: Type,
  enum: CircleDot,
  set: ListChecks,
  uuid: Fingerprint,
  date: Calendar,
  datetime: CalendarClock,
  time: Clock,
  json: Braces,
  bytes: Binary,
  other: Shapes,
};

export function TypeIcon({ kind, flag, className }: { kind: Kind; flag?: boolean; className?: string }) {
  const Icon = icons[flag ? 'boolean' : kind];
  return <Icon className={clsx('text-faint', className)} />;
}
