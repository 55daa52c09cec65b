import { FileText, History, Plus, Table2 } from 'lucide-react';
import type { EnvDraftView } from '@/server/features/env/editor';
import type { Dialect } from '@/server/readers/dotenv/types';
import { Button } from '../../kit/ui/button';
import { SearchInput } from '../../kit/ui/input';
import { Segmented } from '../../kit/ui/segmented';
import { Select } from '../../kit/ui/select';
import type { Mode } from './env-url';

const READERS: Record<Dialect, string> = { php: 'phpdotenv', node: 'dotenv', expand: 'dotenv-expand' };
const MODES = [
  { value: 'table', label: 'Table', icon: <Table2 /> },
  { value: 'text', label: 'Text', icon: <FileText /> },
] as const;

interface ToolbarProps {
  view: EnvDraftView;
  mode: Mode;
  search: string;
  /** The edits were checked in one dialect, so it stays until they are saved. */
  dirty: boolean;
  onMode: (mode: Mode) => void;
  onSearch: (search: string) => void;
  onDialect: (dialect: Dialect | undefined) => void;
  onBackups: () => void;
  onAdd: () => void;
}

export function Toolbar({ view, mode, search, dirty, onMode, onSearch, onDialect, onBackups, onAdd }: ToolbarProps) {
  const dialects = Object.entries(READERS).map(([value, name]) => ({
    value: value as Dialect,
    label: value === view.detected ? `${name} (detected)` : name,
  }));
  return (
    <div className="flex shrink-0 flex-wrap items-center gap-2 border-b p-2">
      <Segmented label="View" value={mode} options={MODES} onChange={onMode} />
      {mode === 'table' ? (
        <>
          <SearchInput
            label="Search keys and values"
            value={search}
            onChange={(event) => onSearch(event.target.value)}
            className="w-56"
          />
          <Button disabled={view.readOnly !== null} onClick={onAdd}>
            <Plus />
            Add key
          </Button>
        </>
      ) : (
        <p className="px-1 text-xs text-faint">A mask keeps its secret. Type over the whole of it to set a new one.</p>
      )}
      <span aria-hidden className="ml-auto text-xs text-faint">
        Read as
      </span>
      <Select
        label="Read as"
        value={view.dialect}
        options={dialects}
        disabled={dirty}
        onChange={(dialect) => onDialect(dialect === view.detected ? undefined : dialect)}
      />
      <Button variant="ghost" onClick={onBackups}>
        <History />
        Backups
      </Button>
    </div>
  );
}
