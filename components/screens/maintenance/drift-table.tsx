import type { CacheCheck } from '@/db/tools/caches/check';
import { keyText } from '../../flows/review/summary';
import { Link } from '../../kit/navigation/link';
import { browseUrl, recordUrl } from '../../kit/navigation/urls';
import { formatCount } from '../../kit/ui/format';
import { Table } from '../../kit/ui/table';
import { ValueText } from '../../widgets/values/value-text';
import { LINK } from './chore-layout';
import type { CacheItem } from './use-health';

export function DriftTable({ cache, result: { rows, drifted } }: { cache: CacheItem; result: CacheCheck }) {
  return (
    <>
      <Table
        label="Drifted rows"
        headings={['Row', 'Stored', 'True', 'Children']}
        numeric={['Stored', 'True', 'Children']}
      >
        {rows.map(({ key, label, stored, actual, children }) => (
          <tr key={JSON.stringify(key)}>
            <td>
              <Link href={recordUrl(cache.model, key)} className="group flex items-center gap-3">
                <span className="min-w-16 font-mono text-xs text-faint">{keyText(key)}</span>
                <span className="max-w-96 truncate underline-offset-2 group-hover:underline">{label}</span>
              </Link>
            </td>
            <td className="w-36 text-right font-mono text-xs text-danger">
              <ValueText value={stored} />
            </td>
            <td className="w-36 text-right font-mono text-xs text-success">
              <ValueText value={actual} />
            </td>
            <td className="w-48 text-right">
              {children && (
                <Link href={browseUrl({ model: children.model, where: children.conditions })} className={LINK}>
                  Show {children.model}
                </Link>
              )}
            </td>
          </tr>
        ))}
      </Table>
      {rows.length < drifted && (
        <p className="text-xs text-faint">
          {rows.length} of {formatCount(drifted)} drifted rows are shown.
        </p>
      )}
    </>
  );
}
