import { useMemo, useState } from 'react';
import type { Path } from '@/db/base/errors/errors';
import { formatPath } from '@/db/base/syntax/parse-error';
import { describeQuery } from '@/db/model/types/describe';
import type { Model } from '@/db/model/types/types';
import { useCatalog } from '../../kit/api/use-catalog';
import { Button } from '../../kit/ui/button';
import { TabList, TabPanel, Tabs } from '../../kit/ui/segmented';
import { outlineOf } from './clauses/clause';
import { ClauseLines } from './clauses/clause-lines';
import { Reason, RowError } from './controls/row';
import { JsonTab } from './json-tab';
import { rowAt } from './state/places';
import { formOf, edited, placesOf, type Edit } from './state/query-form';
import { useQueryForm } from './use-query-form';

interface QueryBuilderProps {
  model: Model;
  /** The whole condition document, as JSON text. */
  conditions: string;
  onChange: (conditions: string) => void;
  /** Why the server refused `conditions`, and the place in them. */
  error?: { message: string; path?: Path } | null;
}

const TABS = [
  { value: 'builder', label: 'Builder' },
  { value: 'json', label: 'JSON' },
];

export function QueryBuilder(props: QueryBuilderProps) {
  return <ModelBuilder key={props.model.name} {...props} />;
}

/** At its own row, a reason need not spell out where it is. */
function withoutPlace({ message, path = [] }: NonNullable<QueryBuilderProps['error']>): string {
  return message.replace(`At ${formatPath(path)}: `, '');
}

function ModelBuilder({ model, conditions, onChange, error }: QueryBuilderProps) {
  const { byName } = useCatalog();
  const { form, problem, isAhead, update, listeners } = useQueryForm(conditions, onChange);
  const [wantedTab, setTab] = useState('builder');
  const [clearings, setClearings] = useState(0);
  if (problem && wantedTab !== 'json') setTab('json');
  const edit = (change: Edit) => update((now) => edited(now, change));
  const outline = useMemo(() => outlineOf(form, model, byName), [form, model, byName]);
  const description = useMemo(() => describeQuery(model, form.document, byName), [model, form.document, byName]);

  const refusal = isAhead || problem ? null : error;
  const id = refusal?.path && wantedTab === 'builder' ? rowAt(placesOf(form), refusal.path) : undefined;
  const isEmpty = Object.keys(form.document).length === 0 && form.where.value.children.length === 0 && !problem;
  const clear = () => {
    update(() => formOf({}));
    setClearings(clearings + 1);
  };
  return (
    <Tabs asChild value={wantedTab} onValueChange={setTab}>
      <section aria-label="Query builder" className="flex min-w-0 flex-col gap-1.5" {...listeners}>
        <div className="flex items-center gap-2">
          <TabList label="Way to edit" size="sm" value={wantedTab} options={TABS} />
          <p title={description ?? undefined} className="min-w-0 flex-1 truncate text-xs text-muted">
            {!problem && description}
          </p>
          {!isEmpty && (
            <Button variant="ghost" size="sm" onClick={clear}>
              Clear
            </Button>
          )}
        </div>
        <TabPanel key={clearings} value="builder" tabIndex={-1} data-rows className="flex flex-col gap-1 outline-none">
          <RowError value={refusal && id ? { id, message: withoutPlace(refusal) } : null}>
            <ClauseLines model={model} form={form} outline={outline} edit={edit} />
          </RowError>
        </TabPanel>
        <TabPanel value="json" tabIndex={-1} className="outline-none">
          <JsonTab
            document={form.document}
            broken={problem ? conditions : null}
            onChange={(document) => update((now) => formOf(document, now))}
          />
        </TabPanel>
        {refusal && !id && <Reason>{refusal.message}</Reason>}
      </section>
    </Tabs>
  );
}
