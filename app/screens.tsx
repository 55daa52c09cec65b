'use client';

import { useEffect, type ComponentType, type ReactNode } from 'react';
import { usePathname } from '@/components/kit/navigation/location';
import { deferred } from '@/components/kit/ui/deferred';
import { ErrorBoundary } from '@/components/kit/ui/error-boundary';
import ScreenError from './error';

const page = (load: () => Promise<{ default: ComponentType }>) => deferred(async () => (await load()).default);

const Browse = page(() => import('./browse/page'));
const PAGES: Record<string, ComponentType | undefined> = {
  '/': page(() => import('./page')),
  '/actions': page(() => import('./actions/page')),
  '/browse': Browse,
  '/connection': page(() => import('./connection/page')),
  '/console': page(() => import('./console/page')),
  '/diagram': page(() => import('./diagram/page')),
  '/env': page(() => import('./env/page')),
  '/extensions': page(() => import('./extensions/page')),
  '/history': page(() => import('./history/page')),
  '/import': page(() => import('./import/page')),
  '/maintenance': page(() => import('./maintenance/page')),
  '/record': page(() => import('./record/page')),
  '/traces': page(() => import('./traces/page')),
};

/** The page that came with the document. */
const FIRST = typeof location === 'undefined' ? '' : location.pathname;

/** The page for the address. `children` is the first one. */
export function Screens({ children }: { children: ReactNode }) {
  const pathname = usePathname();
  const Page = pathname === FIRST ? undefined : PAGES[pathname];
  // The first click most likely opens a model.
  useEffect(() => {
    if (FIRST !== '/browse') Browse.preload();
  }, []);
  return (
    <>
      <ErrorBoundary key={pathname} fallback={ScreenError}>
        {Page ? <Page /> : children}
      </ErrorBoundary>
    </>
  );
}
