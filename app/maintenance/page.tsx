'use client';

import { useSearchParams } from 'next/navigation';
import { MaintenanceScreen } from '@/components/screens/maintenance/maintenance-screen';
import { readMaintenanceView } from '@/components/screens/maintenance/maintenance-url';

export default function MaintenancePage() {
  return <MaintenanceScreen view={readMaintenanceView(useSearchParams())} />;
}
