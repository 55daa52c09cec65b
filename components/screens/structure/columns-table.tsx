import { attributeOf } from '@/db/model/types/attributes';
import type { Column, Model } from '@/db/model/types/types';
import { keyRoleOf } from '../../flows/rows/model-grid';
import { Badge } from '../../kit/ui/badge';
import { Table } from '../../kit/ui/table';
import { TypeIcon } from '../../kit/ui/type-icon';
import { KeyIcon } from '../../widgets/grid/grid-header';

function traitsOf(model: Model, column: Column): string[] {
  const unique = model.indexes.some(
    (index) =>
      index.unique &&
      !index.primary &&
      !index.partial &&
      index.columns.length === 1 &&
      index.columns[0] === column.name,
  );
  const traits = {
    'auto-increment': column.autoIncrement,
    unique,
    generated: column.generated !== undefined,
    'stamped on update': column.stampedOnUpdate,
    secret: column.secret,
    label: model.label.includes(column.name),
    'soft delete': model.softDelete === column.name,
    hidden: model.hidden.includes(column.name),
    [`shown as ${attributeOf(model, column.name)}`]: attributeOf(model, column.name) !== column.name,
  };
  return Object.entries(traits).flatMap(([trait, has]) => (has ? [trait] : []));
}

export function ColumnsTable({ model }: { model: Model }) {
  return (
    <Table label="Columns" headings={['Name', 'Type', 'Nullable', 'Default', 'Notes']}>
      {model.columns.map((column) => {
        const role = keyRoleOf(model, column.name);
        return (
          <tr key={column.name}>
            <td>
              <div className="flex items-center gap-2 font-medium">
                {role ? <KeyIcon role={role} /> : <TypeIcon kind={column.kind} flag={column.flag} className="size-3" />}
                {column.name}
              </div>
            </td>
            <td
              title={column.collation}
              className="max-w-80 py-1.5 font-mono text-xs wrap-anywhere whitespace-normal text-muted"
            >
              {column.type}
              {column.values && !column.type.includes('(') && (
                <span className="text-faint"> ({column.values.join(', ')})</span>
              )}
            </td>
            <td className={column.nullable ? undefined : 'text-faint'}>{column.nullable ? 'Yes' : 'No'}</td>
            <td
              title={column.generated || (column.default ?? undefined)}
              className="max-w-72 truncate font-mono text-xs text-muted"
            >
              {column.generated ? `= ${column.generated}` : column.default}
            </td>
            <td>
              <div className="flex items-center gap-1.5">
                {traitsOf(model, column).map((trait) => (
                  <Badge key={trait}>{trait}</Badge>
                ))}
                <span className="whitespace-normal text-muted">{column.comment}</span>
              </div>
            </td>
          </tr>
        );
      })}
    </Table>
  );
}
