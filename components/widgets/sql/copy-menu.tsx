import { Braces, ChevronDown, Database, Link, Terminal } from 'lucide-react';
import pluralize from 'pluralize';
import { toast } from 'sonner';
import type { Model } from '@/db/model/types/types';
import type { Params } from '../../kit/navigation/urls';
import { Button } from '../../kit/ui/button';
import { Menu, MenuItem } from '../../kit/ui/menu';
import { readDocument } from '../builder/state/document';
import { asCommand, asJavaScript } from './snippets';

async function copy(what: string, text: string) {
  try {
    await navigator.clipboard.writeText(text);
    toast.success(`Copied the ${what}.`);
  } catch {
    toast.error('The browser refused to copy. Allow this page to use the clipboard.');
  }
}

interface CopyMenuProps {
  model: Model;
  conditions: string;
  params?: Params;
  /** Undefined while there is no statement for the conditions. */
  sql: string | undefined;
}

export function CopyMenu({ model, conditions, params, sql }: CopyMenuProps) {
  const read = readDocument(conditions);
  const document = 'document' in read ? read.document : undefined;
  const forms = [
    { label: 'SQL', what: 'SQL', icon: <Database />, text: sql === undefined ? undefined : () => sql },
    {
      label: 'Command line',
      what: 'command',
      icon: <Terminal />,
      text: document && (() => asCommand(model.name, document, params)),
    },
    {
      label: 'JavaScript',
      what: 'JavaScript',
      icon: <Braces />,
      text: document && (() => asJavaScript(pluralize.singular(model.table), document, params)),
    },
    { label: 'URL', what: 'URL', icon: <Link />, text: () => window.location.href },
  ];
  const trigger = (
    <Button variant="ghost" size="sm" className="gap-0.5! px-1.5!">
      Copy as
      <ChevronDown />
    </Button>
  );
  return (
    <Menu align="end" trigger={trigger}>
      {forms.map(({ label, what, icon, text }) => (
        <MenuItem key={label} icon={icon} disabled={!text} onSelect={() => text && void copy(what, text())}>
          {label}
        </MenuItem>
      ))}
    </Menu>
  );
}
