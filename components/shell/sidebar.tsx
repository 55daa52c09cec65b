import clsx from 'clsx';
import { Suspense } from 'react';
import { usePathname } from 'next/navigation';
import { Link } from '../kit/navigation/link';
import { ModelList, sidebarLink } from './model-list';
import { sections } from './sections';

export function Sidebar() {
  const pathname = usePathname();
  return (
    <div className="flex w-56 shrink-0 flex-col gap-3 2xl:w-64">
      {/* In a low window, one column would leave little room for the models. */}
      <nav aria-label="Sections" className="grid px-2 short:grid-cols-[auto_auto]">
        {sections.map((section) => (
          <Link
            key={section.href}
            href={section.href}
            aria-current={pathname === section.href ? 'page' : undefined}
            className={clsx(sidebarLink, 'whitespace-nowrap short:gap-1.5 short:pr-1 short:text-xs')}
          >
            <section.icon className="text-faint" />
            {section.label}
          </Link>
        ))}
      </nav>
      {/* The list reads the query string, which the static export cannot know. */}
      <Suspense>
        <ModelList />
      </Suspense>
    </div>
  );
}
