import { useEffect, type ComponentProps, type ReactNode } from 'react';

/** The strip at the top of a screen. `title` names the browser's tab. */
export function PageHeader({ title, children }: { title: string; children: ReactNode }) {
  useEffect(() => {
    document.title = `${title} · Rowsmith`;
    // A screen reader is not told of a new title in the same document.
    (document as { ariaNotify?: (text: string) => void }).ariaNotify?.(title);
  }, [title]);
  return <div className="flex h-11 shrink-0 items-center gap-2 border-b pr-2 pl-4">{children}</div>;
}

type SectionProps = ComponentProps<'section'> & { title: string; aside?: ReactNode };

export function Section({ title, aside, children, ...props }: SectionProps) {
  return (
    <section aria-label={title} {...props}>
      <div className="mb-2 flex h-7 items-center gap-2">
        <h2 className="truncate font-semibold">{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}
