import { Badge } from '../../kit/ui/badge';
import type { HistoryEntry } from './use-history';

const STATUSES = {
  applied: { label: 'Applied', tone: 'success' },
  undone: { label: 'Undone', tone: 'neutral' },
  applying: { label: 'Applying', tone: 'accent' },
  unknown: { label: 'Outcome unknown', tone: 'warning' },
} as const;

export function StatusBadge({ status }: Pick<HistoryEntry, 'status'>) {
  return <Badge tone={STATUSES[status].tone}>{STATUSES[status].label}</Badge>;
}

const moment = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeStyle: 'medium', hourCycle: 'h23' });

export function When({ at }: Pick<HistoryEntry, 'at'>) {
  return <time dateTime={at}>{moment.format(new Date(at))}</time>;
}
