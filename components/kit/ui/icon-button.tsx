import { Button, type ButtonProps } from './button';

/** A button whose child is an icon. `label` is its name and its tooltip. */
export function IconButton({ label, ...props }: ButtonProps & { label: string }) {
  return <Button variant="ghost" square aria-label={label} data-tip={label} {...props} />;
}
