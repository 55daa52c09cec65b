import { Bookmark, SearchX } from 'lucide-react';
import { useDeferredValue } from 'react';
import { paramsIn } from '../../flows/rows/conditions';
import { RawSqlGate } from '../../flows/rows/raw-sql';
import { useBrowse } from '../../flows/rows/use-browse';
import { useCatalog } from '../../kit/api/use-catalog';
import type { BrowseView } from '../../kit/navigation/urls';
import { Badge } from '../../kit/ui/badge';
import { deferred } from '../../kit/ui/deferred';
import { ModelBadges } from '../../kit/ui/model-badges';
import { ModelIcon } from '../../kit/ui/model-icon';
import { PageHeader } from '../../kit/ui/page';
import { TabList, TabPanel, Tabs } from '../../kit/ui/segmented';
import { EmptyState, LoadingState } from '../../kit/ui/states';
import { QueryPanels } from './query-panels';
import { RowsPane } from './rows-pane';
import { Toolbar, usePanel } from './toolbar';
import { useRowsFirst } from './use-rows-first';

const ParamForm = deferred(async () => (await import('../../flows/saved/param-form')).ParamForm);
const AccessBadge = deferred(async () => (await import('../../flows/saved/access-badge')).AccessBadge);
const ChartPane = deferred(async () => (await import('./chart/chart-pane')).ChartPane);
const PlanPane = deferred(async () => (await import('./plan-pane')).PlanPane);
const Structure = deferred(async () => (await import('../structure/structure')).Structure);

const tabs = [
  { value: 'data', label: 'Data' },
  { value: 'chart', label: 'Chart' },
  { value: 'plan', label: 'Plan' },
  { value: 'structure', label: 'Structure' },
] as const;

/** Give it the model's name as its `key`: nothing of one model may be shown under another's name. */
export function BrowseScreen({ view }: { view: BrowseView }) {
  const catalog = useCatalog();
  const model = catalog.byName.get(view.model);
  const browse = useBrowse(view);
  // React draws the toolbar and the panels from this copy, at a lower priority than the rows.
  const deferredBrowse = useDeferredValue(browse);
  const [, showBuilder] = usePanel('builder', view);
  const { saved, tab } = view;
  const showsQuery = tab !== 'structure';
  const waiting = browse.rawSql.waiting.length > 0;
  const drawsRest = useRowsFirst(browse.query.isLoading);
  // A builder that holds a filter is drawn at once, or the grid would jump when it grows to fit the filter.
  const drawsPanels = drawsRest || view.where !== '{}';

  if (!model && !catalog.isPending && (browse.error || !showsQuery)) {
    return (
      <EmptyState icon={<SearchX />} title={view.model ? `There is no model "${view.model}"` : 'Choose a model'}>
        {view.model && browse.error?.message}
      </EmptyState>
    );
  }
  return (
    <Tabs
      value={view.tab}
      onValueChange={(next) => browse.go({ tab: next as BrowseView['tab'] })}
      className="flex min-h-0 flex-1 flex-col"
    >
      <PageHeader title={saved?.name ?? view.model}>
        {saved ? <Bookmark className="text-accent" /> : <ModelIcon model={model} />}
        <h1 className="truncate font-semibold">{saved?.name ?? view.model}</h1>
        {saved && <span className="shrink-[99] truncate text-muted">{view.model}</span>}
        {saved && saved.conditions !== view.where && <Badge tone="accent">edited</Badge>}
        {model && <ModelBadges model={model} />}
        {model?.access && <AccessBadge model={model} />}
        <TabList label="View" value={view.tab} options={tabs} className="mr-auto ml-2" />
        {showsQuery && <Toolbar browse={deferredBrowse} model={model} />}
      </PageHeader>
      <TabPanel value={showsQuery ? tab : 'data'} tabIndex={-1} className="flex min-h-0 flex-1 flex-col outline-none">
        {!model?.problem && <QueryPanels browse={deferredBrowse} model={drawsPanels ? model : undefined} />}
        {paramsIn(view.where).length > 0 && (
          <div className="min-h-11 shrink-0 border-b">
            <ParamForm view={view} onChange={browse.editParams} />
          </div>
        )}
        {tab === 'data' && <RowsPane browse={browse} drawsTools={drawsRest} onFilter={() => showBuilder(true)} />}
        {tab !== 'data' && waiting && <RawSqlGate {...browse.rawSql} />}
        {tab === 'chart' && !waiting && <ChartPane input={browse.input} />}
        {tab === 'plan' && !waiting && <PlanPane input={browse.input} />}
      </TabPanel>
      <TabPanel value="structure" className="relative min-h-0 flex-1 overflow-y-auto">
        {model ? <Structure model={model} /> : <LoadingState />}
      </TabPanel>
    </Tabs>
  );
}
