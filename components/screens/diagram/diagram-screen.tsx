import { Network, SearchX } from 'lucide-react';
import { useMemo } from 'react';
import { readError } from '../../kit/api/read-error';
import { useCatalog } from '../../kit/api/use-catalog';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { Button } from '../../kit/ui/button';
import { Combobox } from '../../kit/ui/combobox';
import { countOf } from '../../kit/ui/format';
import { ModelIcon } from '../../kit/ui/model-icon';
import { PageHeader } from '../../kit/ui/page';
import { Segmented } from '../../kit/ui/segmented';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { Switch } from '../../kit/ui/switch';
import { Canvas } from './canvas';
import { graphOf, mostRelated, neighbourhood } from './graph';
import { Legend } from './legend';
import { diagramUrl, type DiagramView } from './view';

/** More models than this cannot be read on one screen, so they are drawn only when asked for. */
const READABLE = 30;
const DEPTHS = ['1', '2', '3'].map((value) => ({ value, label: value }));

export function DiagramScreen({ view: asked }: { view: DiagramView }) {
  const navigate = useNavigate();
  const { models, isPending, error } = useCatalog();
  // A partition repeats its table's relations.
  const graph = useMemo(
    () => graphOf(models.filter(({ name, partitionOf }) => !partitionOf || name === asked.model)),
    [models, asked.model],
  );
  const total = graph.models.size;
  const hub = mostRelated(graph);
  const view = { ...asked, model: asked.model ?? (total > READABLE && !asked.all ? (hub ?? null) : null) };
  const go = (change: Partial<DiagramView>) => navigate(diagramUrl({ ...view, ...change }));
  const showAll = () => go({ model: null, all: total > READABLE });

  const wanted =
    view.model === null
      ? [...new Set([...(hub ? neighbourhood(graph, hub, total) : []), ...graph.models.keys()])]
      : neighbourhood(graph, view.model, view.depth);
  const names = view.all ? wanted : wanted.slice(0, READABLE);
  const drawing = useMemo(
    () => JSON.stringify([graph.references, [...graph.models.values()].map(({ name, columns }) => [name, columns])]),
    [graph],
  );

  function body() {
    if (isPending) return <LoadingState />;
    if (error) return <ErrorState title="The models cannot be read">{readError(error).message}</ErrorState>;
    if (view.model !== null && !graph.models.has(view.model)) {
      return <EmptyState icon={<SearchX />} title={`There is no model "${view.model}"`} />;
    }
    if (total === 0) return <EmptyState icon={<Network />} title="The database has no tables yet" />;
    return (
      <>
        <div className="min-h-0 flex-1">
          <Canvas key={diagramUrl(view) + drawing} {...{ graph, names, view }} />
        </div>
        <div className="flex h-9 shrink-0 items-center gap-2 border-t px-4 text-xs text-muted">
          <span role="status">
            {names.length < total && `${names.length} of `}
            {countOf(total, 'model')}
          </span>
          {names.length < wanted.length && (
            <Button size="sm" onClick={() => go({ all: true })}>
              Show {countOf(wanted.length - names.length, 'more neighbour')}
            </Button>
          )}
          <Legend />
        </div>
      </>
    );
  }

  return (
    <div className="flex min-h-0 flex-1 flex-col">
      <PageHeader title="Diagram">
        <Network className="text-faint" />
        <h1 className="mr-2 font-semibold">Diagram</h1>
        <Combobox
          label="Focus on a model"
          placeholder="Find a model…"
          value={view.model}
          options={models.map((model) => ({ value: model.name, icon: <ModelIcon model={model} /> }))}
          onChange={(model) => go({ model, all: false })}
          className="w-56"
        />
        {view.model !== null && (
          <>
            <span className="ml-2 text-xs text-muted">Depth</span>
            <Segmented
              label="Depth"
              value={String(view.depth)}
              options={DEPTHS}
              onChange={(depth) => go({ depth: Number(depth) })}
            />
            <Button variant="ghost" onClick={showAll}>
              All models
            </Button>
          </>
        )}
        <Switch checked={view.allColumns} onChange={(allColumns) => go({ allColumns })} className="mr-2 ml-auto">
          All columns
        </Switch>
      </PageHeader>
      {body()}
    </div>
  );
}
