import type { Origin } from '@/db/model/types/types';
import { Badge } from '../../kit/ui/badge';

const ORIGINS = {
  database: { label: 'Database', tone: 'neutral' },
  convention: { label: 'Inferred from names', tone: 'warning' },
  application: { label: 'Application', tone: 'success' },
  config: { label: 'rowsmith.json', tone: 'accent' },
} as const;

/** The layer that a fact is from, with the application's file and line. */
export function OriginBadge({ origin, place }: { origin: Origin; place?: string }) {
  const { label, tone } = ORIGINS[origin];
  return (
    <span className="flex items-center gap-2">
      <Badge tone={tone}>{label}</Badge>
      {place && (
        <span title={place} className="font-mono text-2xs text-faint">
          {place.slice(place.lastIndexOf('/') + 1)}
        </span>
      )}
    </span>
  );
}
