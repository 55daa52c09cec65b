import { Bookmark, Code, Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { Word } from '../../../kit/ui/buttons';
import { JsonChip, TypedInput } from '../controls/typed-input';
import { own, patched } from '../state/document';
import { TEXT } from '../state/fields';
import type { Opaque, Scope, Slot, Text } from '../state/tree';
import { scalarFrom, scalarText, textOf } from '../state/typed-values';
import { NodeRow, type NodeProps } from './node-row';
import { ValueInput } from './value-input';

function Subject({ icon, children }: { icon: ReactNode; children: ReactNode }) {
  return (
    <span className="inline-flex h-7 items-center gap-1.5 rounded-md bg-hover px-2 whitespace-nowrap">
      <span className="text-faint">{icon}</span>
      {children}
    </span>
  );
}

export function TextRow({ node, onChange }: NodeProps<Text>) {
  const input = { value: node.value, onChange: (value: Slot) => onChange({ ...node, value }) };
  return node.type === 'search' ? (
    <NodeRow node={node} onChange={onChange} label="Text search">
      <Subject icon={<Search />}>Any text contains</Subject>
      <ValueInput label="Value" field={{ type: TEXT }} {...input} />
    </NodeRow>
  ) : (
    <NodeRow node={node} onChange={onChange} label="SQL condition">
      <Subject icon={<Code />}>SQL</Subject>
      <TypedInput
        label="SQL"
        placeholder="length(title) > 20"
        className="w-24 flex-1"
        print={textOf}
        read={(sql) => (sql.trim() ? sql : undefined)}
        {...input}
      />
    </NodeRow>
  );
}

export function ScopeRow({ node, source, onChange }: NodeProps<Scope>) {
  const declared = source.model?.scopes[node.name]?.params ?? [];
  const names = new Set([...declared.map(({ name }) => name), ...Object.keys(node.params)]);
  return (
    <NodeRow node={node} onChange={onChange} label={`Scope ${node.name}`}>
      <Subject icon={<Bookmark />}>{node.name}</Subject>
      {[...names].map((name) => (
        <span key={name} className="flex items-center gap-1">
          <Word>{name}</Word>
          <TypedInput
            label={name}
            className="w-28"
            placeholder={textOf(declared.find((param) => param.name === name)?.default as Slot)}
            value={own(node.params, name)}
            print={scalarText}
            read={scalarFrom}
            onChange={(value) => onChange({ ...node, params: patched(node.params, { [name]: value }) })}
          />
        </span>
      ))}
    </NodeRow>
  );
}

export function OpaqueRow({ node, onChange }: NodeProps<Opaque>) {
  return (
    <NodeRow node={node} onChange={onChange} label={node.key}>
      <JsonChip name={node.key} value={node.value} onChange={(value) => onChange({ ...node, value })} />
    </NodeRow>
  );
}
