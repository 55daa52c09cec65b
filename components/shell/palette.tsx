import { Command } from 'cmdk';
import { Bookmark, Columns3, RefreshCw, Search, Zap } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { actionUrl, useActions } from '../flows/actions/use-actions';
import { useSavedQueries } from '../flows/saved/use-saved-queries';
import { useCatalog } from '../kit/api/use-catalog';
import { useRefresh } from '../kit/api/use-refresh';
import { browseUrl, savedUrl } from '../kit/navigation/urls';
import { useNavigate } from '../kit/navigation/use-navigate';
import { Dialog } from '../kit/ui/dialog';
import { Kbd } from '../kit/ui/kbd';
import { bestMatches } from '../kit/ui/match';
import { kindOf, ModelIcon } from '../kit/ui/model-icon';
import { sections } from './sections';
import { themes, useTheme } from './theme';

interface Entry {
  /** Where labels may repeat. */
  id?: string;
  label: string;
  icon: ReactNode;
  hint?: string;
  run: () => void;
}

const MOST_IN_A_GROUP = 40;

function useEntries(searching: boolean): Record<string, Entry[]> {
  const navigate = useNavigate();
  const { models } = useCatalog();
  const { data: queries = [] } = useSavedQueries();
  const actions = useActions().data?.actions ?? [];
  const refresh = useRefresh();
  const [, chooseTheme] = useTheme();
  return {
    Models: models.map((model) => ({
      label: model.name,
      icon: <ModelIcon model={model} />,
      hint: kindOf(model) === 'table' ? undefined : kindOf(model),
      run: () => navigate(browseUrl({ model: model.name })),
    })),
    'Saved queries': queries.map((saved) => ({
      label: saved.name,
      icon: <Bookmark />,
      hint: saved.model,
      run: () => navigate(savedUrl(saved)),
    })),
    'Go to': [
      ...sections.map((section) => ({
        label: section.label,
        icon: <section.icon />,
        run: () => navigate(section.href),
      })),
      ...(searching ? models : []).map(({ name }) => ({
        label: `Structure of ${name}`,
        icon: <Columns3 />,
        run: () => navigate(browseUrl({ model: name, tab: 'structure' })),
      })),
    ],
    Actions: actions.map(({ name, title, model }) => ({
      id: name,
      label: title,
      icon: <Zap />,
      hint: model,
      run: () => navigate(actionUrl(name)),
    })),
    Commands: [
      { label: 'Reload the schema', icon: <RefreshCw />, run: () => refresh.mutate() },
      ...themes.map((theme) => ({
        label: `${theme.label} theme`,
        icon: <theme.icon />,
        run: () => chooseTheme(theme.value),
      })),
    ],
  };
}

export function Palette({ onClose }: { onClose: () => void }) {
  const [search, setSearch] = useState('');
  const groups = Object.entries(useEntries(search !== ''))
    .map(([heading, entries]) => ({
      heading,
      entries: bestMatches(entries, search, ({ label }) => label).slice(0, MOST_IN_A_GROUP),
    }))
    .filter(({ entries }) => entries.length > 0);
  return (
    <Dialog title="Command palette" bare onClose={onClose}>
      <Command label="Jump to" shouldFilter={false} loop vimBindings={false} className="flex min-h-0 flex-col">
        <div className="flex h-12 shrink-0 items-center gap-2.5 border-b px-4">
          <Search className="size-4 text-faint" />
          <Command.Input
            value={search}
            onValueChange={setSearch}
            placeholder="Jump to a model, a screen or a command…"
            className="flex-1 text-[15px] outline-none"
          />
          <Kbd>Esc</Kbd>
        </div>
        <Command.List className="max-h-96 scroll-py-2 overflow-y-auto p-2 pt-0">
          {groups.map(({ heading, entries }) => (
            <Command.Group
              key={heading}
              heading={<div className="px-2 pt-3 pb-1 text-2xs font-medium text-faint">{heading}</div>}
            >
              {entries.map(({ label, id = label, icon, hint, run }) => (
                <Command.Item
                  key={id}
                  value={`${heading}:${id}`}
                  onSelect={() => {
                    onClose();
                    run();
                  }}
                  className="option h-8 gap-2.5"
                >
                  <span className="text-faint">{icon}</span>
                  <span className="flex-1 truncate">{label}</span>
                  <span aria-hidden className="text-xs text-muted">
                    {hint}
                  </span>
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
        {groups.length === 0 && <p className="pt-6 pb-8 text-center text-faint">Nothing matches.</p>}
      </Command>
    </Dialog>
  );
}
