import { useRouter } from 'next/navigation';
import { useCallback } from 'react';
import { toast } from 'sonner';
import { forgetScroll } from './scroll-memory';

const isServed = (path: string) =>
  fetch(path, { method: 'HEAD' }).then(
    (response) => response.ok,
    () => false,
  );

/** Gives a function that goes to a URL of the dashboard. With `replace`, Back skips the view that was left. */
export function useNavigate() {
  const router = useRouter();
  return useCallback(
    (url: string, { replace = false } = {}) => {
      if (url === location.pathname + location.search) return;
      forgetScroll(url);
      const { pathname } = new URL(url, location.href);
      // This is how Next changes the query string alone. `router.push` would ask the server for the same page again.
      if (pathname === location.pathname) {
        history[replace ? 'replaceState' : 'pushState'](null, '', url);
        return;
      }
      // When the router cannot fetch a page it loads a new document: here an error page, and without the unsaved edits.
      void isServed(pathname).then((served) => {
        if (served) router[replace ? 'replace' : 'push'](url, { scroll: false });
        else toast.error('The page cannot be opened: Rowsmith has stopped, or was restarted.', { id: 'not-served' });
      });
    },
    [router],
  );
}
