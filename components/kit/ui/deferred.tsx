import { useEffect, useState, type ComponentType } from 'react';

/**
 * A component whose code is fetched when it is first rendered, or by `preload`. React's `lazy` would hold it back for
 * 300 ms after it has arrived, long enough to lose the keys typed into a palette.
 */
export function deferred<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  let loaded: ComponentType<Props> | undefined;
  const fetch = async () => (loaded ??= await load());

  function Deferred(props: Props) {
    const [{ Component, failed }, settle] = useState({ Component: loaded, failed: false });
    useEffect(() => {
      if (Component) return;
      fetch().then(
        (arrived) => settle({ Component: arrived, failed: false }),
        () => settle({ Component: undefined, failed: true }),
      );
    }, [Component]);
    if (failed)
      return (
        <p role="alert" className="px-3 py-1 text-danger">
          Part of the page did not load. Reload it.
        </p>
      );
    return Component ? <Component {...props} /> : null;
  }
  // A failure is shown when the component is rendered, which tries again.
  return Object.assign(Deferred, { preload: () => void fetch().catch(() => {}) });
}
