import type { ReadOptions } from '@/db/tools/import/types';
import { Select } from '../../kit/ui/select';
import { LateInput, Setting } from './controls';

const FORMATS = { csv: 'CSV', json: 'JSON', xlsx: 'Excel workbook' };
const DELIMITERS = {
  ',': 'Comma',
  ';': 'Semicolon',
  '\t': 'Tab',
  '|': 'Bar',
  ', ': 'Comma and space',
  '; ': 'Semicolon and space',
};
const ENCODINGS = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16 LE',
  'utf-16be': 'UTF-16 BE',
  'windows-1252': 'Windows-1252',
  'windows-1250': 'Windows-1250',
  'windows-1251': 'Windows-1251',
  'windows-1254': 'Windows-1254',
  'iso-8859-15': 'ISO 8859-15',
  macintosh: 'Mac Roman',
  cp850: 'DOS 850',
  shift_jis: 'Shift JIS',
  gb18030: 'GB 18030',
  big5: 'Big5',
  'euc-kr': 'EUC-KR',
};

interface FileSettingsProps {
  /** Absent while the file cannot be read. */
  detected: ReadOptions | undefined;
  sheets: string[];
  read: ReadOptions;
  nullText: string | undefined;
  onRead: (read: ReadOptions) => void;
  onNullText: (text: string | undefined) => void;
}

/** How the file is read: as it was detected, until the user says otherwise. */
export function FileSettings({ detected, sheets, read, nullText, onRead, onNullText }: FileSettingsProps) {
  const shown = { ...detected, ...read };
  const { headerLine, ...unplaced } = read;
  const choice = (name: string, setting: 'format' | 'encoding' | 'delimiter' | 'sheet', labels: [string, string][]) => {
    const value = shown[setting] ?? '';
    const known = labels.some(([option]) => option === value);
    const options = [...(known ? [] : [[value, value || 'Detect'] as const]), ...labels].map(([value, label]) => ({
      value,
      label,
    }));
    return (
      <Setting name={name}>
        <Select
          label={name}
          value={value}
          options={options}
          onChange={(next) => onRead({ ...(setting === 'sheet' ? unplaced : read), [setting]: next })}
          className="w-32"
        />
      </Setting>
    );
  };
  return (
    <div className="flex flex-wrap gap-x-5 gap-y-2">
      {choice('Format', 'format', Object.entries(FORMATS))}
      {sheets.length > 0 &&
        choice(
          'Sheet',
          'sheet',
          sheets.map((name) => [name, name]),
        )}
      {shown.format !== 'xlsx' && choice('Encoding', 'encoding', Object.entries(ENCODINGS))}
      {(shown.format ?? 'csv') === 'csv' && choice('Delimiter', 'delimiter', Object.entries(DELIMITERS))}
      {shown.format !== 'json' && (
        <Setting name="Headers at line">
          <LateInput
            aria-label="Headers at line"
            title="0 if the file has no headers"
            inputMode="numeric"
            value={String(headerLine ?? shown.headerLine ?? '')}
            onCommit={(text) => onRead(/^\d{1,9}$/.test(text) ? { ...read, headerLine: Number(text) } : unplaced)}
            className="w-12"
          />
        </Setting>
      )}
      <Setting name="NULL is written">
        <LateInput
          aria-label="NULL is written"
          placeholder="blank"
          value={nullText ?? ''}
          onCommit={(text) => onNullText(text || undefined)}
          className="w-16"
        />
      </Setting>
    </div>
  );
}
