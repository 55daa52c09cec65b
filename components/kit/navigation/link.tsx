import NextLink from 'next/link';
import type { ComponentProps } from 'react';
import { useNavigate } from './use-navigate';

interface LinkProps extends Omit<ComponentProps<typeof NextLink>, 'prefetch'> {
  href: string;
  prefetch?: () => void;
}

/** A link within the dashboard. It does not prefetch, or the sidebar alone would load the scripts of every screen. */
export function Link({ prefetch, ...props }: LinkProps) {
  const navigate = useNavigate();
  return (
    <NextLink
      prefetch={false}
      onMouseDown={prefetch}
      onNavigate={(event) => {
        event.preventDefault();
        navigate(props.href);
      }}
      {...props}
    />
  );
}
