import NextLink from 'next/link';
import type { ComponentProps } from 'react';
import { useNavigate } from './use-navigate';

interface LinkProps extends ComponentProps<'a'> {
  href: string;
  /** Called as the mouse button goes down, to ask early for what the link's screen will need. */
  onPress?: () => void;
}

/** A link within the dashboard. It does not prefetch, or the sidebar alone would load the scripts of every screen. */
export function Link({ onPress, ...props }: LinkProps) {
  const navigate = useNavigate();
  return (
    <NextLink
      prefetch={false}
      onMouseDown={({ button }) => button === 0 && onPress?.()}
      onNavigate={(event) => {
        event.preventDefault();
        navigate(props.href);
      }}
      {...props}
    />
  );
}
