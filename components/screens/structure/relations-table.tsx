import { Network, Pencil, Plus } from 'lucide-react';
import { useState } from 'react';
import type { RelationSettings } from '@/db/model/catalog/relation-settings';
import type { Model, Relation } from '@/db/model/types/types';
import { Link } from '../../kit/navigation/link';
import { Badge } from '../../kit/ui/badge';
import { Button, buttonClass } from '../../kit/ui/button';
import { Table } from '../../kit/ui/table';
import { diagramUrl } from '../diagram/view';
import { OriginBadge } from './origin';
import { code, ModelLink, Part } from './part';
import { RelationDialog } from './relation-dialog';
import { valueOf, type ModelPage } from './use-model-page';

function joinOf({ hops, branches }: Relation): string {
  if (branches) return [hops[0].morph?.column, ...hops[0].from].join(', ');
  return hops
    .map(({ model, from, to, morph, withTrashed }) => {
      const type = morph ? ` where ${morph.column} is ${morph.type}` : '';
      return `${from.join(', ')} → ${model}(${to.join(', ')})${type}${withTrashed ? ', trashed too' : ''}`;
    })
    .join(', then ');
}

function Constraint({ code: text, understood }: NonNullable<Relation['constraint']>) {
  const title = `${understood ? 'Reads apply it' : 'It leads to more rows here than in the application'}. It never drives a write.`;
  return (
    <div className="mt-1 flex items-start gap-1.5">
      <Badge tone={understood ? 'neutral' : 'warning'} title={title}>
        {understood ? 'constrained' : 'constraint not applied'}
      </Badge>
      {text}
    </div>
  );
}

interface RelationsProps {
  model: Model;
  page: ModelPage | undefined;
  locked: string | null;
}

export function RelationsTable({ model, page, locked }: RelationsProps) {
  /** The empty name is a new relation's. */
  const [editing, setEditing] = useState<string | null>(null);
  const declared = new Map(Object.entries((page && valueOf(page, 'relations')) ?? {}) as [string, RelationSettings][]);
  const branches = model.relations.flatMap((relation) => relation.branches?.map(({ name }) => name) ?? []);
  const listed = model.relations.filter(({ name, sameAs }) => !sameAs && !branches.includes(name));
  const broken = [...declared.keys()].filter((name) => !model.relations.some((one) => one.name === name));
  const edit = (name: string) => (
    <td className="text-right">
      {declared.has(name) && (
        <Button
          variant="ghost"
          size="sm"
          square
          aria-label={`Edit the relation ${name}`}
          disabled={locked !== null}
          onClick={() => setEditing(name)}
        >
          <Pencil />
        </Button>
      )}
    </td>
  );
  const action = (
    <>
      <Link href={diagramUrl({ model: model.name })} className={buttonClass({ size: 'sm' })}>
        <Network />
        Show in the diagram
      </Link>
      <Button size="sm" disabled={locked !== null || !page} onClick={() => setEditing('')}>
        <Plus />
        Add a relation
      </Button>
    </>
  );
  const settings = declared.get(editing ?? '');
  return (
    <>
      <Part title="Relations" count={listed.length + broken.length} action={action}>
        <Table label="Relations" headings={['Name', 'Kind', 'Model', 'Joined on', 'Origin', 'Edit']} numeric={['Edit']}>
          {listed.map((relation) => {
            const { name, kind, origin, constraint } = relation;
            const others = model.relations.filter(({ sameAs }) => sameAs === name).map((other) => other.name);
            const place =
              origin === 'application' ? page?.relationPlaces.find((one) => one.name === name)?.place : undefined;
            return (
              <tr key={name}>
                <td className="py-1.5 font-medium">
                  {name}
                  {others.length > 0 && <div className="text-xs font-normal text-faint">or {others.join(', ')}</div>}
                </td>
                <td className={code}>{kind}</td>
                <td className="py-1.5">
                  {(relation.branches ?? [relation]).map((branch) => (
                    <div key={branch.name}>
                      <ModelLink name={branch.model} />
                    </div>
                  ))}
                </td>
                <td className={`${code} w-full py-1.5 whitespace-normal`}>
                  {joinOf(relation)}
                  {constraint && <Constraint {...constraint} />}
                </td>
                <td>
                  <OriginBadge {...{ origin, place }} />
                </td>
                {edit(name)}
              </tr>
            );
          })}
          {broken.map((name) => (
            <tr key={name}>
              <td className="font-medium">{name}</td>
              <td colSpan={3} className="text-danger">
                It has a mistake, and is not applied.
              </td>
              <td>
                <OriginBadge origin="config" />
              </td>
              {edit(name)}
            </tr>
          ))}
        </Table>
      </Part>
      {editing !== null && (
        <RelationDialog
          model={model}
          declared={settings ? { name: editing, settings } : null}
          onClose={() => setEditing(null)}
        />
      )}
    </>
  );
}
