import type { KeyChange } from '@/server/features/env/difference';
import { Badge } from '../../kit/ui/badge';

const SHOWN = 4;
const LOOKS = {
  added: { tone: 'success', sign: '+' },
  changed: { tone: 'warning', sign: '~' },
  removed: { tone: 'danger', sign: '−' },
} as const;

export function KeyChanges({ changes }: { changes: KeyChange[] }) {
  return (
    <span className="flex min-w-0 flex-1 items-center gap-1 overflow-hidden">
      {changes.slice(0, SHOWN).map(({ key, kind }) => (
        <Badge key={key} tone={LOOKS[kind].tone} title={`${key} ${kind}`} className="font-mono!">
          {LOOKS[kind].sign} {key}
        </Badge>
      ))}
      {changes.length > SHOWN && <Badge>{changes.length - SHOWN} more</Badge>}
    </span>
  );
}
