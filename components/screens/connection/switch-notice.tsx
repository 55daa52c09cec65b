import { Button } from '../../kit/ui/button';
import { Notice } from '../../kit/ui/states';
import { useFollowConnection } from './use-adopt-connection';

/** Shows while Rowsmith is connected to another database than the one that this tab's open forms are meant for. */
export function SwitchNotice() {
  const waiting = useFollowConnection();
  if (!waiting) return null;
  return (
    <Notice tone="warning" className="mx-2 mb-2 shrink-0">
      <div className="flex items-center gap-3">
        <p className="min-w-0 flex-1">
          Rowsmith is now connected to <strong className="font-medium">{waiting.connected}</strong>. This tab still
          shows {waiting.shown}, so that what you have typed is kept. Connect to that again in another tab to go on.
        </p>
        <Button size="sm" onClick={waiting.follow}>
          Drop it and follow
        </Button>
      </div>
    </Notice>
  );
}
