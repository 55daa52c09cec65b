import { ListTree, Play, SquareTerminal } from 'lucide-react';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { EngineName } from '@/db/base/sql/engine-traits';
import type { Model } from '@/db/model/types/types';
import { useCatalog } from '../../kit/api/use-catalog';
import { useStatus } from '../../kit/api/use-status';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { ModelIcon } from '../../kit/ui/model-icon';
import { PageHeader } from '../../kit/ui/page';
import { Select } from '../../kit/ui/select';
import { LoadingState } from '../../kit/ui/states';
import { useStored } from '../../kit/ui/use-stored';
import { spelled } from './language';
import { OutcomePane } from './outcome-pane';
import { Recent, useRecent } from './recent';
import { Splitter } from './splitter';
import { SqlEditor, type EditorHandle } from './sql-editor';
import { useConsole } from './use-console';

const TIME_LIMITS = [1, 5, 30, 120, 600].map((seconds) => ({
  value: String(seconds * 1000),
  label: `Stop after ${seconds < 60 ? `${seconds} s` : `${seconds / 60} min`}`,
}));

function firstRowsOf({ schema, table }: Model, engine: EngineName): string {
  const names = schema === null ? [table] : [schema, table];
  return `SELECT * FROM ${names.map((name) => spelled(name, engine)).join('.')} LIMIT 100;`;
}

/** `linked` is SQL that came in the address. It is shown, and runs only when the user says so. */
export function ConsoleScreen({ linked }: { linked: string | null }) {
  const status = useStatus();
  if (status?.connection.state !== 'connected') return <LoadingState />;
  return <Console linked={linked} project={status.directory} engine={status.connection.engine} />;
}

function Console({ linked, project, engine }: { linked: string | null; project: string; engine: EngineName }) {
  const { models } = useCatalog();
  const editor = useRef<EditorHandle>(null);
  const [draft, setDraft] = useStored(`console-draft:${project}`, '');
  const [timeLimit, setTimeLimit] = useStored('console-time-limit', '30000');
  const [height, setHeight] = useStored('console-height', 240);
  const recent = useRecent(project);
  const { outcome, start, cancel } = useConsole(editor, Number(timeLimit), recent.add);

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.key === 'Enter' && (event.metaKey || event.ctrlKey)) void start(event.shiftKey ? 'explain' : 'run');
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKey(event);
    window.addEventListener('keydown', listener);
    return () => window.removeEventListener('keydown', listener);
  }, []);

  function startWith(model: Model) {
    editor.current?.append(firstRowsOf(model, engine));
    void start('run');
  }
  const starters = models
    .toSorted((a, b) => b.relations.length - a.relations.length)
    .slice(0, linked === null ? 3 : 0)
    .map((model) => (
      <Button key={model.name} onClick={() => startWith(model)}>
        <ModelIcon model={model} />
        {model.name}
      </Button>
    ));

  return (
    <div className="flex min-h-0 flex-1 flex-col">
      <PageHeader title="SQL console">
        <SquareTerminal className="text-faint" />
        <h1 className="truncate font-semibold">SQL console</h1>
        <Badge>reads only</Badge>
        {linked !== null && outcome.state === 'idle' && (
          <Badge tone="warning">From a link. Read it before you run it.</Badge>
        )}
        <span className="flex-1" />
        <Recent recent={recent} engine={engine} onPick={(text) => editor.current?.append(text)} />
        <Select label="Time limit" value={timeLimit} options={TIME_LIMITS} onChange={setTimeLimit} />
        <Button onClick={() => void start('explain')}>
          <ListTree />
          Explain
        </Button>
        <Button variant="primary" onClick={() => void start('run')}>
          <Play />
          Run
        </Button>
      </PageHeader>
      <div style={{ height }} className="max-h-[70%] shrink-0">
        {/* A link's text must not replace the draft. */}
        <SqlEditor
          ref={editor}
          initial={linked ?? draft}
          {...{ engine, models }}
          onChange={(text) => linked === null && setDraft(text)}
        />
      </div>
      <Splitter height={height} onChange={setHeight} />
      <OutcomePane outcome={outcome} starters={starters} onCancel={cancel} />
    </div>
  );
}
