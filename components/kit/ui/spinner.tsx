import clsx from 'clsx';
import { LoaderCircle } from 'lucide-react';

export function Spinner({ label = 'Loading', className }: { label?: string; className?: string }) {
  return <LoaderCircle role="img" aria-label={label} className={clsx('animate-spin text-faint', className)} />;
}
