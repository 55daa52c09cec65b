import { RowsmithError } from '../../base/errors/errors';

function keepsOffset(timeZone: string, offset: string): boolean {
  const clock = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  return [0, 6].every((month) => clock.format(new Date(new Date().getFullYear(), month)).endsWith(offset));
}

/** A name for Sequelize's `timezone`, which may be an offset. Node 20 takes only names. */
export function zoneNamed(timezone: string): string {
  const [, sign, hours, minutes] = /^([+-])(\d\d):(\d\d)$/.exec(timezone) ?? [];
  if (sign === undefined) return timezone;
  if (minutes === '00') return hours === '00' ? 'UTC' : `Etc/GMT${sign === '+' ? '-' : '+'}${Number(hours)}`;
  const found = Intl.supportedValuesOf('timeZone').find((zone) => keepsOffset(zone, timezone));
  if (found) return found;
  throw new RowsmithError(
    'INVALID_CONFIG',
    `No time zone stays at ${timezone}. Give Sequelize's "timezone" as a name.`,
  );
}
