import { KeyRound, Unplug } from 'lucide-react';
import { EmptyState } from '../../kit/ui/states';

export function ServerGone({ restarted }: { restarted: boolean }) {
  return restarted ? (
    <EmptyState role="alert" icon={<KeyRound />} title="Rowsmith was restarted">
      Each launch has a new key. Open the link that it printed in the terminal, and this tab will carry on where it was.
    </EmptyState>
  ) : (
    <EmptyState role="alert" icon={<Unplug />} title="Rowsmith has stopped">
      Start it again with <code className="rounded bg-hover px-1 py-0.5 text-xs text-ink">npx rowsmith</code> in your
      project’s folder.
    </EmptyState>
  );
}
