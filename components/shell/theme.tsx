import { Check, Monitor, Moon, Sun } from 'lucide-react';
import { IconButton } from '../kit/ui/icon-button';
import { Menu, MenuItem } from '../kit/ui/menu';
import { useStored } from '../kit/ui/use-stored';

export const themes = [
  { value: 'system', label: 'System', icon: Monitor },
  { value: 'light', label: 'Light', icon: Sun },
  { value: 'dark', label: 'Dark', icon: Moon },
] as const;

export function useTheme() {
  const [theme, store] = useStored<string>('theme', 'system');
  const choose = (next: string) => {
    document.documentElement.setAttribute('data-theme', next);
    store(next);
  };
  return [theme, choose] as const;
}

export function ThemeMenu() {
  const [theme, choose] = useTheme();
  const current = themes.find(({ value }) => value === theme) ?? themes[0];
  return (
    <Menu
      align="end"
      trigger={
        <IconButton label="Theme">
          <current.icon />
        </IconButton>
      }
    >
      {themes.map((option) => (
        <MenuItem
          key={option.value}
          role="menuitemradio"
          aria-checked={option === current}
          icon={<option.icon />}
          hint={option === current && <Check className="text-accent" />}
          onSelect={() => choose(option.value)}
        >
          {option.label}
        </MenuItem>
      ))}
    </Menu>
  );
}
