import { Braces, Database, Download, FileSpreadsheet, FileText, Rows3 } from 'lucide-react';
import { useState } from 'react';
import type { ExportFormat } from '@/db/read/export/formats';
import type { Browse } from '../../flows/rows/use-browse';
import { deferred } from '../../kit/ui/deferred';
import { IconButton } from '../../kit/ui/icon-button';
import { Menu, MenuItem, MenuSeparator } from '../../kit/ui/menu';
import type { ExportRequest } from './export-progress';

const ExportProgress = deferred(async () => (await import('./export-progress')).ExportProgress);

const FORMATS: { format: ExportFormat; label: string; icon: typeof Braces }[] = [
  { format: 'csv', label: 'CSV', icon: FileText },
  { format: 'xlsx', label: 'Excel workbook', icon: FileSpreadsheet },
  { format: 'json', label: 'JSON', icon: Braces },
  { format: 'ndjson', label: 'JSON, a row on each line', icon: Rows3 },
  { format: 'sql', label: 'INSERT statements', icon: Database },
];

interface ExportMenuProps {
  input: Browse['input'];
  /** The file's name, without its extension. */
  name: string;
  disabled: boolean;
}

export function ExportMenu({ input: { model, conditions, params }, name, disabled }: ExportMenuProps) {
  const [request, setRequest] = useState<ExportRequest | null>(null);
  const trigger = (
    <IconButton label="Export" disabled={disabled}>
      <Download />
    </IconButton>
  );
  return (
    <>
      <Menu align="end" trigger={trigger}>
        {FORMATS.map(({ format, label, icon: Icon }) => (
          <MenuItem
            key={format}
            icon={<Icon />}
            hint={`.${format}`}
            disabled={request !== null}
            onSelect={() => setRequest({ model, conditions, params, format, name })}
          >
            {label}
          </MenuItem>
        ))}
        <MenuSeparator />
        <p className="max-w-64 px-2 py-1 text-xs text-muted">
          Every page and column of the result, with secrets unmasked.
        </p>
      </Menu>
      {request && <ExportProgress request={request} onEnd={() => setRequest(null)} />}
    </>
  );
}
