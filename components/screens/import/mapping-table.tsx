import clsx from 'clsx';
import { ArrowRight, Ban } from 'lucide-react';
import { shownType } from '@/db/base/values/casts';
import { attributeOf } from '@/db/model/types/attributes';
import type { Model } from '@/db/model/types/types';
import type { ColumnOptions } from '@/db/tools/import/types';
import { useCatalog } from '../../kit/api/use-catalog';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { Combobox } from '../../kit/ui/combobox';
import { Select } from '../../kit/ui/select';
import { Table } from '../../kit/ui/table';
import { TypeIcon } from '../../kit/ui/type-icon';
import { troubleOf, type Inspection, type MappedColumn } from './request';
import { StepEditor } from './step-editor';

const SPELLINGS = {
  decimal: { '.': '1,234.5', ',': '1.234,5' },
  dateOrder: { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' },
};

/** Shown only where the file has numbers or dates whose spelling matters. */
function SpellingChoice({ mapping, onChange }: { mapping: MappedColumn; onChange: (options: ColumnOptions) => void }) {
  const { question, header } = mapping;
  if (question) {
    return (
      <div role="group" aria-label={`Meaning of ${question.text}`} className="flex items-center gap-1.5">
        <span className="text-xs text-warning">
          <span className="font-mono">{question.text}</span> is
        </span>
        {question.answers.map(({ value, meaning }) => (
          <Button key={value} size="sm" onClick={() => onChange({ [question.setting]: value })}>
            {meaning}
          </Button>
        ))}
      </div>
    );
  }
  const setting = mapping.decimal ? 'decimal' : 'dateOrder';
  const value = mapping[setting];
  if (!value) return null;
  const options = Object.entries(SPELLINGS[setting]).map(([value, label]) => ({ value, label }));
  return (
    <Select<string>
      label={`Format of ${header}`}
      value={value}
      options={options}
      onChange={(next) => onChange({ [setting]: next })}
      className="w-32"
    />
  );
}

interface MappingTableProps {
  model: Model;
  inspection: Inspection;
  /** The columns that rows are matched on. */
  matchedOn: string[];
  onChange: (header: string, options: ColumnOptions) => void;
}

export function MappingTable({ model, inspection, matchedOn, onChange }: MappingTableProps) {
  const { byName } = useCatalog();
  const targets = [
    { value: '', label: 'Leave out', icon: <Ban className="text-faint" /> },
    ...model.columns.map(shownType).map(({ name, kind, type }) => ({
      value: name,
      label: attributeOf(model, name),
      hint: type,
      icon: <TypeIcon kind={kind} />,
    })),
  ];
  const parentOf = (column: string) =>
    model.relations.find(({ kind, hops }) => kind === 'belongsTo' && hops[0].from.join() === column)?.model;
  return (
    <Table
      label="Columns of the file"
      headings={['In the file', 'First values', `In ${model.name}`, 'Format', 'Steps']}
    >
      {inspection.mappings.map((mapping) => {
        const { header, samples, to, steps } = mapping;
        const change = (options: ColumnOptions) => onChange(header, options);
        const secret = model.columns.some((column) => column.name === to && column.secret);
        return (
          <tr key={header} className={clsx('h-9', troubleOf(mapping, inspection) && 'bg-warning-soft!')}>
            <td className={clsx('max-w-48 truncate font-medium', to === null && 'text-faint line-through')}>
              {header}
            </td>
            <td className="w-full max-w-0 min-w-32 truncate font-mono text-xs text-muted">
              {secret ? '••••••••' : samples.join('  ·  ')}
            </td>
            <td>
              <div className="flex items-center gap-2">
                <ArrowRight className="-ml-5 text-faint" />
                <Combobox
                  label={`Column for ${header}`}
                  placeholder="Choose a column…"
                  value={to === null ? '' : (to ?? null)}
                  options={targets}
                  onChange={(name) =>
                    change({ to: name || null, steps: steps.filter(({ step }) => step !== 'lookup') })
                  }
                  className="w-48"
                />
                {to && matchedOn.includes(to) && <Badge>matches</Badge>}
              </div>
            </td>
            <td>
              <SpellingChoice mapping={mapping} onChange={change} />
            </td>
            <td className="min-w-24">
              {to && (
                <StepEditor
                  header={header}
                  steps={steps}
                  kinds={inspection.steps}
                  parent={byName.get(parentOf(to) ?? '')}
                  onChange={(next) => change({ to, steps: next })}
                />
              )}
            </td>
          </tr>
        );
      })}
    </Table>
  );
}
