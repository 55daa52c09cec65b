import { useSyncExternalStore } from 'react';

const never = () => () => {};

/** A key or a chord, such as `Mod+K`. `Mod` is ⌘ on Apple's systems and Ctrl elsewhere. */
export function Kbd({ children }: { children: string }) {
  const apple = useSyncExternalStore(
    never,
    () => /Mac|iP/.test(navigator.platform),
    () => false,
  );
  return (
    <kbd className="inline-flex h-[18px] items-center rounded border px-1 font-sans text-2xs whitespace-nowrap text-faint">
      {children.replace('Mod+', apple ? '⌘' : 'Ctrl ')}
    </kbd>
  );
}

/** The shortcut of a primary button, inside it, where it cannot be taken for its neighbour's. */
export function ButtonKeys({ children }: { children: string }) {
  return (
    <span aria-hidden className="-mr-1 flex *:border-current/40 *:font-normal *:text-current">
      <Kbd>{children}</Kbd>
    </span>
  );
}
