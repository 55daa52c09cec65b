'use client';

import clsx from 'clsx';
import { Suspense, useEffect, useState, useSyncExternalStore, type ReactNode } from 'react';
import { Toaster } from 'sonner';
import { usePathname, useRouter } from 'next/navigation';
import { StagedEdits } from '../flows/editing/staged-edits';
import { ReviewProvider } from '../flows/review/review-provider';
import { ApiProvider } from '../kit/api/provider';
import { useDatabaseMoves } from '../kit/api/shown-database';
import { deferred } from '../kit/ui/deferred';
import { Tooltips } from '../kit/ui/tooltips';
import { useStored } from '../kit/ui/use-stored';
import { ConnectionScreen } from '../screens/connection/connection-screen';
import { ServerGone } from '../screens/connection/server-gone';
import { SwitchNotice } from '../screens/connection/switch-notice';
import { useConnectionWatch } from '../screens/connection/use-connection-watch';
import { sections } from './sections';
import { Sidebar } from './sidebar';
import { TopBar } from './top-bar';

const Palette = deferred(async () => (await import('./palette')).Palette);

export function Shell({ children }: { children: ReactNode }) {
  return (
    <ApiProvider>
      <ReviewProvider>
        <Workspace>{children}</Workspace>
      </ReviewProvider>
      <Toaster
        position="bottom-center"
        offset={56}
        toastOptions={{
          unstyled: true,
          className: 'floating flex w-full items-center gap-2 px-3 py-2 font-sans',
          classNames: { actionButton: 'ml-auto shrink-0 rounded px-1 font-medium text-accent hover:underline' },
        }}
      />
      <Tooltips />
    </ApiProvider>
  );
}

function Workspace({ children }: { children: ReactNode }) {
  const trouble = useConnectionWatch();
  const pathname = usePathname();
  // A screen starts afresh on another database, or its selections and results would pass for that one's.
  const moves = useDatabaseMoves();
  const [sidebar, setSidebar] = useStored('sidebar', true);
  const [palette, setPalette] = useState(false);
  // Pages are drawn only in the browser. One would hydrate after the shell, when data may have arrived that its exported
  // HTML lacks, and React would report a mismatch.
  const hydrated = useSyncExternalStore(
    () => () => {},
    () => true,
    () => false,
  );

  const router = useRouter();
  // The first click most likely opens a table. See `useRowsFirst` for what this saves.
  useEffect(() => router.prefetch('/browse'), [router]);

  useEffect(() => {
    const toggle = (event: KeyboardEvent) => {
      if (!(event.metaKey || event.ctrlKey)) return;
      // Fetched while the modifier is held, so that the keys typed right after Mod+K reach the palette.
      Palette.preload();
      if (event.key !== 'k') return;
      event.preventDefault();
      setPalette((open) => !open);
    };
    window.addEventListener('keydown', toggle);
    return () => window.removeEventListener('keydown', toggle);
  }, []);

  const gone = trouble === 'stopped' || trouble === 'restarted';
  const offline = sections.find(({ href }) => href === pathname)?.offline;
  const blocked = trouble === 'database' && !offline;
  return (
    <div className="flex h-dvh flex-col overflow-hidden">
      <a href="#main" className="floating fixed -top-20 left-2 px-3 py-1.5 ring-2 ring-accent focus:top-2">
        Skip to content
      </a>
      <TopBar
        live={!gone}
        sidebar={sidebar}
        onToggleSidebar={() => setSidebar(!sidebar)}
        onSearch={() => setPalette(true)}
      />
      <SwitchNotice />
      <div className="flex min-h-0 flex-1">
        {sidebar && <Sidebar />}
        <main
          id="main"
          tabIndex={-1}
          className={clsx(
            'relative mr-2 mb-2 flex min-w-0 flex-1 flex-col overflow-hidden rounded-lg border bg-surface shadow-control outline-none',
            !sidebar && 'ml-2',
          )}
        >
          {gone ? (
            <ServerGone restarted={trouble === 'restarted'} />
          ) : blocked ? (
            <ConnectionScreen />
          ) : (
            <Suspense key={offline ? 0 : moves}>{hydrated && children}</Suspense>
          )}
          <StagedEdits />
        </main>
      </div>
      {palette && <Palette onClose={() => setPalette(false)} />}
    </div>
  );
}
