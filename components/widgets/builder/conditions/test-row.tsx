import { Code, Columns3, DollarSign, Quote, TextCursorInput } from 'lucide-react';
import { operatorsFor, wordsFor } from '@/db/base/syntax/operators';
import { Word, WordSelect } from '../../../kit/ui/buttons';
import { Input } from '../../../kit/ui/input';
import { MenuItem } from '../../../kit/ui/menu';
import { fieldNamed, TEXT, type Field } from '../state/fields';
import { withField } from '../state/new-test';
import { isSql } from '../state/read-tests';
import { operandOf, withOperator, type Slot, type Test } from '../state/tree';
import { FieldPicker } from './choices';
import { ListInput } from './list-input';
import { NodeRow, type NodeProps } from './node-row';
import { isParameter, ValueInput, type Typed } from './value-input';

type Option = Test['operator'] | 'notNull';

function optionsFor(test: Test, { type }: Field): { value: Option; label: string }[] {
  const offered = operatorsFor(test.path ? { kind: 'text' } : type);
  return [...new Set([...offered, test.operator])].flatMap((value) => {
    const option = { value, label: wordsFor(value, type.kind) };
    return value === 'null' ? [option, { value: 'notNull' as const, label: 'is not null' }] : option;
  });
}

const HINTS: Partial<Record<Option, string>> = { like: 'a%b_', hasKey: 'a.b' };

/** What the value of a test is typed like. */
function typedLike(test: Test, field: Field): Typed | null {
  if (test.path && operandOf(test.operator) !== 'text') return null;
  if (test.operator === 'inSet' && field.type.values) return { type: { ...field.type, kind: 'enum' } };
  return operandOf(test.operator) === 'text' ? { type: TEXT } : field;
}

export function TestRow({ node, source, onChange }: NodeProps<Test>) {
  const field = fieldNamed(source, node.field);
  const operand = operandOf(node.operator);
  const [first, second] = node.slots;
  const setSlot = (index: number) => (slot: Slot) => onChange({ ...node, slots: node.slots.with(index, slot) });
  const fill = (slot: Slot) => onChange({ ...node, column: undefined, slots: node.slots.map(() => slot) });
  const input = (index: number, label: string, value: Slot) => (
    <ValueInput
      label={label}
      field={typedLike(node, field)}
      value={value}
      onChange={setSlot(index)}
      placeholder={HINTS[node.operator]}
    />
  );

  const items = operand !== 'flag' && (
    <>
      {(node.column !== undefined || isParameter(first) || isSql(first) || first === '') && (
        <MenuItem icon={<TextCursorInput />} onSelect={() => fill(undefined)}>
          Use a value
        </MenuItem>
      )}
      {operand === 'value' && field.type.kind === 'text' && (
        <MenuItem icon={<Quote />} onSelect={() => fill('')}>
          Use empty text
        </MenuItem>
      )}
      <MenuItem
        icon={<Columns3 />}
        onSelect={() => onChange({ ...(operand === 'value' ? node : withOperator(node, '=')), column: '' })}
      >
        Use another column
      </MenuItem>
      <MenuItem icon={<DollarSign />} onSelect={() => onChange(withParameters(node))}>
        Use a parameter
      </MenuItem>
      {operand !== 'list' && (
        <MenuItem icon={<Code />} onSelect={() => fill({ raw: '' })}>
          Use an SQL expression
        </MenuItem>
      )}
    </>
  );
  return (
    <NodeRow node={node} onChange={onChange} label={node.field} items={items}>
      <FieldPicker
        label="Column"
        source={source}
        value={node.field}
        focus={node.id}
        onChange={(name) => onChange(withField(node, field, fieldNamed(source, name)))}
      />
      {(node.path !== undefined || field.type.kind === 'json') && node.operator !== 'hasKey' && (
        <Input
          mono
          data-entry
          aria-label="JSON path"
          placeholder="path.to[0]"
          className="w-28"
          value={node.path ?? ''}
          onChange={({ target }) => onChange({ ...node, path: target.value })}
        />
      )}
      <WordSelect
        label="Operator"
        value={node.operator === 'null' && first === false ? 'notNull' : node.operator}
        options={optionsFor(node, field)}
        onChange={(option) =>
          onChange(option === 'notNull' ? withOperator(node, 'null', false) : withOperator(node, option))
        }
      />
      {node.column !== undefined ? (
        <FieldPicker
          label="Other column"
          source={source}
          value={node.column}
          onChange={(column) => onChange({ ...node, column })}
        />
      ) : operand === 'pair' ? (
        <span className="flex flex-[1_1_17rem] flex-wrap items-baseline gap-1">
          {input(0, 'From', first)}
          <Word>and</Word>
          {input(1, 'To', second)}
        </span>
      ) : operand === 'list' && !isParameter(first) ? (
        <ListInput
          label="Values"
          field={typedLike(node, field)}
          value={Array.isArray(first) ? first : undefined}
          onChange={setSlot(0)}
        />
      ) : (
        operand !== 'flag' && input(0, 'Value', first)
      )}
    </NodeRow>
  );
}

/** Each value becomes the default of a parameter that is named after the column. */
function withParameters(test: Test): Test {
  const names = test.slots.length === 2 ? ['from', 'to'] : [test.field.replace(/\W+/g, '_')];
  const slots = test.slots.map((slot, index): Slot => {
    const $param = names[index] ?? '';
    return isParameter(slot) ? slot : slot === undefined || isSql(slot) ? { $param } : { $param, default: slot };
  });
  return { ...test, column: undefined, slots };
}
