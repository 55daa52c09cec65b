'use client';

import { MaintenanceScreen } from '@/components/screens/maintenance/maintenance-screen';
import { readMaintenanceView } from '@/components/screens/maintenance/maintenance-url';
import { useSearchParams } from '@/components/kit/navigation/location';

export default function MaintenancePage() {
  return <MaintenanceScreen view={readMaintenanceView(useSearchParams())} />;
}
