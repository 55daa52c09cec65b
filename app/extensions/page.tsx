'use client';

import { ExtensionsScreen } from '@/components/screens/extensions/extensions-screen';

export default function ExtensionsPage() {
  return <ExtensionsScreen />;
}
