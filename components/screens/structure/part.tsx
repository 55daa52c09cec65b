import type { ReactNode } from 'react';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { Section } from '../../kit/ui/page';

export const code = 'font-mono text-xs text-muted';

export function ModelLink({ name }: { name: string }) {
  return (
    <Link href={browseUrl({ model: name, tab: 'structure' })} className="text-accent hover:underline">
      {name}
    </Link>
  );
}

export function Part({
  title,
  count,
  action,
  children,
}: {
  title: string;
  count: number;
  action?: ReactNode;
  children: ReactNode;
}) {
  return (
    <Section
      title={title}
      aside={
        <>
          <span className="mr-auto text-xs text-faint">{count || 'None'}</span>
          {action}
        </>
      }
    >
      {count > 0 && children}
    </Section>
  );
}
