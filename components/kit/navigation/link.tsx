import type { ComponentProps, MouseEvent } from 'react';
import { navigate } from './location';

interface LinkProps extends Omit<ComponentProps<'a'>, 'onClick'> {
  href: string;
  /** Asks for what the link's screen will need. Called when it is pressed, and again when it is followed in this tab. */
  prefetch?: () => void;
}

const opensHere = (event: MouseEvent) =>
  event.button === 0 && !(event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);

/** A link within the dashboard. */
export function Link({ href, prefetch, ...props }: LinkProps) {
  return (
    <a
      href={href}
      onMouseDown={prefetch && ((event) => opensHere(event) && prefetch())}
      onClick={(event) => {
        if (!opensHere(event)) return;
        event.preventDefault();
        prefetch?.();
        navigate(href);
      }}
      {...props}
    />
  );
}
