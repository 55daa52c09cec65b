import { ArrowUp, Plus, X } from 'lucide-react';
import type { Model } from '@/db/model/types/types';
import type { Step } from '@/db/tools/import/types';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { IconButton } from '../../kit/ui/icon-button';
import { Popover } from '../../kit/ui/popover';
import { Select } from '../../kit/ui/select';
import { LateInput } from './controls';
import type { Inspection } from './request';

interface StepEditorProps {
  header: string;
  steps: Step[];
  kinds: Inspection['steps'];
  /** What the column points at, where it is a foreign key. */
  parent: Model | undefined;
  onChange: (steps: Step[]) => void;
}

/** A unique text, such as an email, is what people look a row up by. */
function likelyLookup({ columns, indexes, label }: Model): string {
  const unique = columns.find(
    ({ name, kind }) => kind === 'text' && indexes.some((index) => index.unique && index.columns.join() === name),
  );
  return unique?.name ?? label[0] ?? columns[0]?.name ?? '';
}

export function StepEditor({ header, steps, kinds, parent, onChange }: StepEditorProps) {
  const kindOf = (name: string) => kinds.find(({ step }) => step === name);
  const trigger = (
    <Button variant="ghost" size="sm" aria-label={`Steps for ${header}`} className="-ml-1.5 gap-1! px-1.5!">
      {steps.map(({ step, args = [] }, index) => (
        <Badge key={index} tone="accent">
          {kindOf(step)?.label} <span className="max-w-24 truncate font-mono empty:hidden">{args.join(' → ')}</span>
        </Badge>
      ))}
      <Plus className="text-faint" />
    </Button>
  );
  return (
    <Popover label={`Steps for ${header}`} trigger={trigger} align="end" className="w-96 p-2">
      {steps.length > 0 && (
        <ol className="mb-2 space-y-1 border-b pb-2">
          {steps.map(({ step, args = [] }, index) => {
            const setArgument = (at: number, value: string) =>
              onChange(steps.with(index, { step, args: args.with(at, value) }));
            return (
              <li key={index} className="flex h-7 items-center gap-1.5 pl-1">
                <span className="w-3 text-xs text-faint">{index + 1}</span>
                <span className="mr-auto whitespace-nowrap">{kindOf(step)?.label}</span>
                {kindOf(step)?.args.map((name, at) =>
                  step === 'lookup' && parent ? (
                    <Select
                      key={name}
                      label={`Column of ${parent.name}`}
                      value={args[at] ?? ''}
                      options={parent.columns.map((column) => ({
                        value: column.name,
                        label: `${parent.name}.${column.name}`,
                      }))}
                      onChange={(value) => setArgument(at, value)}
                      className="w-48"
                    />
                  ) : (
                    <LateInput
                      key={name}
                      aria-label={name}
                      placeholder={name}
                      value={args[at] ?? ''}
                      onCommit={(value) => setArgument(at, value)}
                      className="w-0 flex-1"
                    />
                  ),
                )}
                <IconButton
                  label="Move up"
                  size="sm"
                  disabled={index === 0}
                  onClick={() => onChange(steps.toSpliced(index - 1, 2, { step, args }, steps[index - 1] as Step))}
                >
                  <ArrowUp />
                </IconButton>
                <IconButton label="Remove step" size="sm" onClick={() => onChange(steps.toSpliced(index, 1))}>
                  <X />
                </IconButton>
              </li>
            );
          })}
        </ol>
      )}
      <p className="mb-1.5 px-1 text-xs text-faint">Add a step. They run in order, before a value is read.</p>
      <div className="flex flex-wrap gap-1 p-1">
        {kinds
          .filter(({ step }) => step !== 'lookup' || parent)
          .map(({ step, label, args }) => (
            <Button
              key={step}
              size="sm"
              onClick={() =>
                onChange([
                  ...steps,
                  { step, args: args.map(() => (step === 'lookup' && parent ? likelyLookup(parent) : '')) },
                ])
              }
            >
              {label}
            </Button>
          ))}
      </div>
    </Popover>
  );
}
