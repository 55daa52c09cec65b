import { Download } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { Preview } from '@/db/tools/import/types';
import { useStatus } from '../../kit/api/use-status';
import { Button, buttonClass } from '../../kit/ui/button';
import { Checkbox } from '../../kit/ui/checkbox';
import { countOf, formatCount } from '../../kit/ui/format';
import { ButtonKeys } from '../../kit/ui/kbd';
import { rejectedUrl } from './request';

export function RejectedLink({ upload }: { upload: string }) {
  return (
    <a href={rejectedUrl(upload)} download className={buttonClass()}>
      <Download /> Download rejected rows
    </a>
  );
}

interface ImportFooterProps {
  upload: string;
  /** Of the preview, once it is up to date. */
  counts: Preview['counts'] | undefined;
  /** What has to be settled first. */
  trouble: string | undefined;
  onReview: (skipInvalid: boolean) => void;
}

export function ImportFooter({ upload, counts, trouble, onReview }: ImportFooterProps) {
  const readOnly = useStatus()?.readOnly;
  const [skips, setSkips] = useState(false);
  const [rejected, written] = [counts?.rejected ?? 0, counts ? counts.new + counts.changed : 0];
  const stopped = rejected > 0 && !skips;
  const ready = written > 0 && !stopped && !readOnly;

  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== 's' || !(event.metaKey || event.ctrlKey)) return;
      event.preventDefault();
      if (ready) onReview(skips);
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  });

  function summary() {
    if (!counts) return trouble;
    if (readOnly) return readOnly;
    if (stopped) return 'A rejected row stops the whole import.';
    return written === 0
      ? 'No row would change.'
      : `${formatCount(counts.new)} to insert, ${formatCount(counts.changed)} to update.`;
  }

  return (
    <div className="flex h-12 shrink-0 items-center gap-3 border-t px-4">
      <p role="status" className="flex-1 truncate text-muted">
        {summary()}
      </p>
      {rejected > 0 && (
        <>
          <Checkbox checked={skips} onChange={setSkips}>
            Skip {countOf(rejected, 'rejected row')}
          </Checkbox>
          <RejectedLink upload={upload} />
        </>
      )}
      <Button variant="primary" disabled={!ready} onClick={() => onReview(skips)}>
        Review import
        <ButtonKeys>Mod+S</ButtonKeys>
      </Button>
    </div>
  );
}
