import { FileCode } from 'lucide-react';
import type { Model } from '@/db/model/types/types';
import { readError } from '../../kit/api/read-error';
import { useStatus } from '../../kit/api/use-status';
import { Badge } from '../../kit/ui/badge';
import { Notice } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { ColumnsTable } from './columns-table';
import { code, ModelLink, Part } from './part';
import { RelationsTable } from './relations-table';
import { SettingsTable } from './settings-table';
import { useModelPage, type ModelPage } from './use-model-page';

function Notes({ title, notes }: { title: string; notes: ModelPage['notes'] }) {
  if (notes.length === 0) return null;
  return (
    <Part title={title} count={notes.length}>
      <Table label={title} headings={['Place', 'Reason']}>
        {notes.map(({ place, message }, index) => (
          <tr key={index}>
            <td className={code}>{place}</td>
            <td className="w-full py-1.5 whitespace-normal">{message}</td>
          </tr>
        ))}
      </Table>
    </Part>
  );
}

export function Structure({ model }: { model: Model }) {
  const { data: page, error } = useModelPage(model.name);
  const locked = useStatus()?.readOnly ?? null;
  const noted = (keys: Model['foreignKeys'] = [], note?: string) => keys.map((key) => ({ ...key, note }));
  const foreignKeys = [
    ...noted(model.foreignKeys),
    ...noted(model.periodKeys, 'period'),
    ...noted(model.unenforcedKeys, 'not enforced'),
  ];
  return (
    <div className="mx-auto flex max-w-6xl flex-col gap-5 p-4 pb-8">
      {error && <Notice>{readError(error).message}</Notice>}
      {page?.mistakes.map((mistake) => (
        <Notice key={mistake} tone="warning">
          {mistake}
        </Notice>
      ))}
      {page?.source && (
        <p className="flex flex-wrap items-center gap-x-2">
          <FileCode className="text-faint" />
          <span className="font-mono text-xs font-medium">{page.source.name}</span>
          <span className="font-mono text-xs text-faint">{page.source.place}</span>
        </p>
      )}
      {model.problem && <Notice>{model.problem}</Notice>}
      {!model.transactional && model.kind === 'table' && (
        <Notice tone="warning">This table has no transactions, so a failed write cannot be rolled back.</Notice>
      )}
      {(model.comment || model.readOnly) && (
        <p className="text-muted">{[model.comment, model.readOnly].filter(Boolean).join(' · ')}</p>
      )}
      <Part title="Columns" count={model.columns.length}>
        <ColumnsTable model={model} />
      </Part>
      {page && <SettingsTable {...{ model, page, locked }} />}
      <RelationsTable {...{ model, page, locked }} />
      {page && <Notes title="Not understood" notes={page.notes} />}
      <Part title="Indexes" count={model.indexes.length}>
        <Table label="Indexes" headings={['Name', 'Columns', 'Kind']}>
          {model.indexes.map((index) => (
            <tr key={index.name}>
              <td className="font-medium">{index.name}</td>
              <td className={code}>{index.columns.join(', ')}</td>
              <td className="space-x-1.5">
                <Badge tone={index.primary ? 'accent' : 'neutral'}>
                  {index.primary ? 'primary' : index.unique ? 'unique' : 'index'}
                </Badge>
                {index.partial && <Badge>partial</Badge>}
              </td>
            </tr>
          ))}
        </Table>
      </Part>
      <Part title="Foreign keys" count={foreignKeys.length}>
        <Table label="Foreign keys" headings={['Name', 'Columns', 'References', 'On delete', 'On update']}>
          {foreignKeys.map((key, index) => (
            <tr key={index}>
              <td className="font-medium">
                {key.name} {key.note && <Badge>{key.note}</Badge>}
              </td>
              <td className={code}>{key.columns.join(', ')}</td>
              <td>
                <ModelLink name={key.model} /> <span className={code}>({key.references.join(', ')})</span>
              </td>
              <td className={code}>{key.onDelete}</td>
              <td className={code}>{key.onUpdate}</td>
            </tr>
          ))}
        </Table>
      </Part>
      {model.triggers.length > 0 && (
        <Part title="Triggers" count={model.triggers.length}>
          <p className={code}>{model.triggers.join(', ')}</p>
        </Part>
      )}
      {page && <Notes title="Not understood elsewhere in the application" notes={page.otherNotes} />}
    </div>
  );
}
