'use client';

import { Button } from '@/components/kit/ui/button';
import { ErrorState } from '@/components/kit/ui/states';

export default function ScreenError({ error }: { error: Error }) {
  return (
    <ErrorState title="This screen failed" action={<Button onClick={() => location.reload()}>Reload</Button>}>
      {error.message}
    </ErrorState>
  );
}
