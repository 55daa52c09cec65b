'use client';

import { ConnectionScreen } from '@/components/screens/connection/connection-screen';

export default function ConnectionPage() {
  return <ConnectionScreen />;
}
