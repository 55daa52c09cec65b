import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { Button } from '../../kit/ui/button';
import { Input } from '../../kit/ui/input';
import { Notice } from '../../kit/ui/states';
import { useAdoptConnection } from './use-adopt-connection';

export function ConnectForm() {
  const trpc = useTRPC();
  const adopt = useAdoptConnection();
  const [url, setUrl] = useState('');
  const connect = useMutation(
    trpc.project.connect.mutationOptions({
      onSuccess(status) {
        adopt(status);
        if (status.connection.state === 'connected') setUrl('');
      },
    }),
  );
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        connect.mutate({ url: url.trim() });
      }}
      className="flex flex-col gap-2"
    >
      <label htmlFor="database-url" className="font-semibold">
        Another database URL
      </label>
      <div className="flex gap-2">
        <Input
          id="database-url"
          mono
          required
          value={url}
          onChange={(event) => setUrl(event.target.value)}
          placeholder="mysql://user:password@127.0.0.1:3306/database"
          className="flex-1"
        />
        <Button type="submit" variant="primary" disabled={connect.isPending}>
          {connect.isPending ? 'Connecting…' : 'Connect'}
        </Button>
      </div>
      <p className="text-xs text-faint">
        Takes <code>mysql://</code>, <code>mariadb://</code>, <code>postgres://</code> or <code>sqlite:PATH</code>. It
        is used until Rowsmith stops, and no file is changed.
      </p>
      {connect.error && <Notice>{readError(connect.error).message}</Notice>}
    </form>
  );
}
