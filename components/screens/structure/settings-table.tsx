import clsx from 'clsx';
import { Pencil, Plus } from 'lucide-react';
import { useState } from 'react';
import { isObject, parseJson, stringifyJson } from '@/db/base/errors/json';
import type { Model } from '@/db/model/types/types';
import { Button } from '../../kit/ui/button';
import { Combobox } from '../../kit/ui/combobox';
import { Section } from '../../kit/ui/page';
import { Table } from '../../kit/ui/table';
import { ConfigDialog } from './config-dialog';
import { OriginBadge } from './origin';
import { SETTINGS, type NamedSetting } from './settings';
import { valueOf, type ModelPage } from './use-model-page';

function inWords(value: unknown, depth = 0): string {
  if (typeof value === 'boolean' && depth === 0) return value ? 'on' : 'off';
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map((item) => inWords(item, depth + 1)).join(', ') || 'none';
  if (!isObject(value) || depth > 1) return stringifyJson(value);
  const entries = Object.entries(value).map(([key, item]) => `${key}${depth ? '' : ':'} ${inWords(item, depth + 1)}`);
  return entries.join(depth ? ', ' : ' · ') || 'none';
}

interface SettingsProps {
  model: Model;
  page: ModelPage;
  /** Why rowsmith.json cannot be written. */
  locked: string | null;
}

function SettingDialog({
  model,
  page,
  setting,
  onClose,
}: Omit<SettingsProps, 'locked'> & { setting: NamedSetting; onClose: () => void }) {
  const { name, title, help, Editor, merges } = setting;
  const [value, onChange] = useState(() => valueOf(page, name, merges));
  const removable = valueOf(page, name, true) !== undefined;
  return (
    <ConfigDialog place={{ model: model.name, setting: name }} {...{ title, value, removable, onClose }}>
      <p className="text-muted">{help}</p>
      {Editor && <Editor {...{ model, value, onChange }} />}
    </ConfigDialog>
  );
}

export function SettingsTable({ model, page, locked }: SettingsProps) {
  const [editing, setEditing] = useState<string | null>(null);
  const factsOf = (name: string) => page.facts.filter(({ setting }) => setting === name).toReversed();
  const unset = SETTINGS.filter(({ name, Editor }) => Editor && factsOf(name).length === 0);
  const edited = SETTINGS.find(({ name }) => name === editing);
  const aside = (
    <>
      <span className="mr-auto text-xs text-faint">{locked && `Read-only. ${locked}`}</span>
      <Combobox
        label="Settings"
        value={null}
        options={unset.map(({ name, title }) => ({ value: name, label: title, hint: name }))}
        onChange={setEditing}
        trigger={
          <Button size="sm" disabled={locked !== null}>
            <Plus />
            Add a setting
          </Button>
        }
      />
    </>
  );
  return (
    <Section title="Settings" aside={aside}>
      <Table label="Settings" headings={['Setting', 'Value', 'Origin', 'Edit']} numeric={['Edit']}>
        {SETTINGS.flatMap(({ name, title, help, Editor, merges }) =>
          factsOf(name).map(({ value, origin, place }, index) => (
            <tr key={`${name} ${index}`}>
              <td className="w-44 font-medium">
                <span className={clsx(index > 0 && 'sr-only')}>{title}</span>
              </td>
              <td className="w-full py-1.5 font-mono text-xs wrap-anywhere whitespace-normal">
                {index > 0 && !merges ? (
                  <del className="text-faint">{inWords(parseJson(value))}</del>
                ) : (
                  inWords(parseJson(value))
                )}
                {!Editor && help && <span className="ml-3 font-sans text-faint">{help}</span>}
              </td>
              <td>
                <OriginBadge {...{ origin, place }} />
              </td>
              <td className="text-right">
                {Editor && index === 0 && (
                  <Button
                    variant="ghost"
                    size="sm"
                    square
                    aria-label={`Edit ${title}`}
                    disabled={locked !== null}
                    onClick={() => setEditing(name)}
                  >
                    <Pencil />
                  </Button>
                )}
              </td>
            </tr>
          )),
        )}
      </Table>
      {edited && <SettingDialog {...{ model, page }} setting={edited} onClose={() => setEditing(null)} />}
    </Section>
  );
}
