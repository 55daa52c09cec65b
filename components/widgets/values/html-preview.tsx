import { keepPreviousData, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { readError } from '../../kit/api/read-error';
import { useTRPCClient } from '../../kit/api/trpc';
import { LoadingState, Notice } from '../../kit/ui/states';

const HEAD = `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
  body { margin: 12px 16px; font: 14px/1.5 system-ui, sans-serif; color: #18181b; overflow-wrap: anywhere }
  a { color: #1d4ed8; text-decoration: underline }
  img { max-width: 100% }
  table { border-collapse: collapse }
  td, th { border: 1px solid #d4d4d8; padding: 2px 8px }
</style>`;

/** The server takes out all that could run or fetch, and the frame would let nothing do either. */
export function HtmlPreview({ html, className }: { html: string; className?: string }) {
  const client = useTRPCClient();
  const { data, error } = useQuery({
    queryKey: ['html-preview', html],
    // A mutation, since the text may be too long for a URL.
    queryFn: () => client.rows.previewHtml.mutate({ html }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  if (error) return <Notice className="m-2">{readError(error).message}</Notice>;
  if (data === undefined)
    return (
      <div className={clsx('flex', className)}>
        <LoadingState />
      </div>
    );
  return (
    <iframe title="Preview" sandbox="" srcDoc={HEAD + data} className={clsx('block w-full bg-white', className)} />
  );
}
