import { History } from 'lucide-react';
import { useState } from 'react';
import type { EngineName } from '@/db/base/sql/engine-traits';
import { Button } from '../../kit/ui/button';
import { SearchInput } from '../../kit/ui/input';
import { matchScore } from '../../kit/ui/match';
import { Popover } from '../../kit/ui/popover';
import { useStored } from '../../kit/ui/use-stored';
import { SqlText } from '../../widgets/sql/sql-text';

const KEPT = 50;
/** Local storage holds a few megabytes in all. */
const LONGEST = 20_000;

/** The statements last run in a project, newest first. */
export function useRecent(project: string) {
  const [statements, store] = useStored<string[]>(`console-recent:${project}`, []);
  function add(text: string) {
    const statement = text.trim().replace(/\s*;$/, '');
    if (statement === '' || statement.length > LONGEST) return;
    store([statement, ...statements.filter((other) => other !== statement)].slice(0, KEPT));
  }
  return { statements, add, clear: () => store([]) };
}

interface RecentProps {
  recent: ReturnType<typeof useRecent>;
  engine: EngineName;
  onPick: (text: string) => void;
}

export function Recent({ recent, engine, onPick }: RecentProps) {
  const [open, setOpen] = useState(false);
  const [search, setSearch] = useState('');
  const found = recent.statements.filter((text) => matchScore(text, search) > 0);
  const trigger = (
    <Button variant="ghost">
      <History />
      Recent
    </Button>
  );
  return (
    <Popover
      label="Recent statements"
      trigger={trigger}
      align="end"
      open={open}
      onOpenChange={setOpen}
      className="w-[32rem]"
    >
      <div className="flex gap-2 border-b p-2">
        <SearchInput
          label="Search statements"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
          className="flex-1"
        />
        <Button variant="ghost" disabled={recent.statements.length === 0} onClick={recent.clear}>
          Clear
        </Button>
      </div>
      <div className="max-h-96 overflow-y-auto p-1">
        {found.map((text) => (
          <button
            key={text}
            type="button"
            className="block w-full rounded-md px-2 py-1.5 text-left hover:bg-pressed"
            onClick={() => {
              setOpen(false);
              onPick(text);
            }}
          >
            <SqlText
              sql={text.slice(0, 400).replace(/\s+/g, ' ')}
              engine={engine}
              className="max-h-10 overflow-hidden"
            />
          </button>
        ))}
        {found.length === 0 && (
          <p className="p-2 text-faint">{search ? 'Nothing matches.' : 'Statements that you run are kept here.'}</p>
        )}
      </div>
    </Popover>
  );
}
