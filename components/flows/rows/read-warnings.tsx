import { Notice } from '../../kit/ui/states';

/** What the server says of the rows that a query finds, above those rows. */
export function ReadWarnings({ warnings = [] }: { warnings: string[] | undefined }) {
  return warnings.map((warning) => (
    <Notice key={warning} tone="warning" className="shrink-0 rounded-none">
      {warning}
    </Notice>
  ));
}
