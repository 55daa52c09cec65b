'use client';

import { Compass } from 'lucide-react';
import { EmptyState } from '@/components/kit/ui/states';

export default function NotFound() {
  return (
    <EmptyState icon={<Compass />} title="There is no such page">
      Choose a section or a model on the left.
    </EmptyState>
  );
}
